package org.safesched.importers.internal.draft;

import java.util.List;
import org.safesched.env.InputException;

/** Bad input that one more option would mend. */
public class MissingOption extends InputException {
  private static final long serialVersionUID = 1;

  /** The option's name. */
  public final String option;

  /** A value that works. Where the file cannot show the right one, it is only an example. */
  public final String value;

  /** Creates the error, whose message must name the option too. */
  public MissingOption(String message, String option, String value) {
    super(message);
    this.option = option;
    this.value = value;
  }

  /** The tasks run on several CPUs, and the user has not said which to take. */
  public static final class SeveralCpus extends MissingOption {
    private static final long serialVersionUID = 1;

    /** Their names. */
    public final transient List<String> cpus;

    SeveralCpus(String message, List<String> cpus) {
      super(message, "cpu", "each");
      this.cpus = cpus;
    }
  }
}
