package org.safesched.agents;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Gives the meaning and the range of one setting of an agent. An {@link AgentFactory} keeps its
 * settings in a record, and puts this on each component. {@code safesched list} shows the meaning,
 * and {@link Settings#applyTo} checks the range.
 *
 * <pre>{@code
 * record Mine(@Setting(value = "ticks looked ahead", min = 1, max = 100) int horizon) {}
 * System.out.println(Settings.NONE.with("horizon", "20").applyTo(new Mine(10)));
 * }</pre>
 */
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
