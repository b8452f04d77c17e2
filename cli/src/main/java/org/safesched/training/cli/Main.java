package org.safesched.training.cli;

/** The command line under the class name that released scripts and Slurm jobs start. */
public final class Main {
  private Main() {}

  /** Runs a command, and exits with its status. */
  public static void main(String[] args) {
    org.safesched.cli.Main.main(args);
  }
}
