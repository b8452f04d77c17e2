package org.safesched.agents;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Documents, and bounds, a component of an agent's record of settings. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Setting {
  /** Returns what the setting means, as the command line shows it. */
  String value();

  /** Returns the least value of a number. */
  double min() default 0;

  /** Returns the greatest value of a number. */
  double max() default 1e15;
}
