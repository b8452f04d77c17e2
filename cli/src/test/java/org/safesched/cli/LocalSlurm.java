package org.safesched.cli;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;

/** A real Slurm of one node, on loopback, that keeps all its files in one folder. */
final class LocalSlurm implements AutoCloseable {
  static final int MAX_ARRAY_SIZE = 3;

  private final Path dir;
  private final Path config;
  private final List<Process> daemons = new ArrayList<>();

  LocalSlurm(Path dir) {
    this.dir = dir;
    config = dir.resolve("slurm.conf");
  }

  void start() throws Exception {
    List.of("munged", "slurmctld", "slurmd", "sbatch").forEach(Harness::program);
    byte[] key = new byte[128];
    new SecureRandom().nextBytes(key);
    Path keyFile = Files.write(dir.resolve("munge.key"), key);
    Files.setPosixFilePermissions(keyFile, PosixFilePermissions.fromString("rw-------"));
    Files.writeString(config, configuration());
    daemon(
        "munged",
        "--foreground",
        "--force",
        "--key-file=" + keyFile,
        "--socket=" + dir.resolve("munge.socket"),
        "--pid-file=" + dir.resolve("munge.pid"),
        "--seed-file=" + dir.resolve("munge.seed"));
    Harness.await("munged", () -> Files.exists(dir.resolve("munge.socket")));
    daemon("slurmctld", "-D");
    daemon("slurmd", "-D", "-N", "localhost");
    Harness.await("an idle node", () -> ask("sinfo", "--noheader", "--format=%t").equals("idle"));
  }

  /** Points a command at this cluster. With no configuration, Slurm's clients would ask the DNS. */
  ProcessBuilder aim(ProcessBuilder command) {
    command.environment().keySet().removeIf(name -> name.matches("(SLURM|SBATCH|SQUEUE)_.*"));
    command.environment().put("SLURM_CONF", config.toString());
    return command;
  }

  String ask(String... command) throws IOException, InterruptedException {
    Thread.sleep(100);
    return Harness.finish(aim(new ProcessBuilder(command))).out().strip();
  }

  @Override
  public void close() throws Exception {
    try {
      if (daemons.size() == 3 && daemons.stream().allMatch(Process::isAlive)) {
        ask("scancel", "--partition=main");
        Harness.await("an empty queue", () -> ask("squeue", "--noheader").isEmpty());
      }
    } finally {
      for (Process daemon : daemons) {
        daemon.destroyForcibly().waitFor();
      }
    }
  }

  private void daemon(String name, String... args) throws IOException {
    List<String> command = new ArrayList<>(List.of(Harness.program(name)));
    command.addAll(List.of(args));
    daemons.add(
        aim(new ProcessBuilder(command))
            .redirectErrorStream(true)
            .redirectOutput(dir.resolve(name + ".log").toFile())
            .start());
  }

  private String configuration() throws IOException {
    try (var first = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        var second = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return """
          ClusterName=test
          SlurmctldHost=localhost(127.0.0.1)
          SlurmctldPort=%2$s
          SlurmdPort=%3$s
          CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
          SlurmUser=%4$s
          SlurmdUser=%4$s
          AuthInfo=socket=%1$s/munge.socket
          StateSaveLocation=%1$s/state
          SlurmdSpoolDir=%1$s/spool
          SlurmctldPidFile=%1$s/slurmctld.pid
          SlurmdPidFile=%1$s/slurmd.pid
          ProctrackType=proctrack/linuxproc
          TaskPlugin=task/none
          MpiDefault=none
          MailProg=/bin/true
          SlurmdParameters=config_overrides
          SelectType=select/cons_tres
          SelectTypeParameters=CR_Core
          SchedulerParameters=batch_sched_delay=0,sched_interval=1
          MaxArraySize=%5$s
          NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4096
          PartitionName=main Nodes=localhost State=UP
          """
          .formatted(
              dir,
              first.getLocalPort(),
              second.getLocalPort(),
              System.getProperty("user.name"),
              MAX_ARRAY_SIZE);
    }
  }
}
