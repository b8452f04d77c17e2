package org.safesched.env;

/** Bad input from a user. The message is complete: it gives the place, the value and a fix. */
public class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** Creates an error whose message can be shown as it is. */
  public InputException(String message) {
    super(message);
  }

  /** Creates an error whose message can be shown as it is, keeping its cause. */
  public InputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Returns the same error with a place, such as {@code video.yaml:7}, in front. */
  public InputException at(String place) {
    return new InputException(place + ": " + getMessage(), this);
  }
}
