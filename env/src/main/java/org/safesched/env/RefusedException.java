package org.safesched.env;

/** Valid input with a negative answer, such as a system that is unschedulable or too large. */
public class RefusedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates a refusal whose message says why, and what the user can do. */
  public RefusedException(String message) {
    super(message);
  }
}
