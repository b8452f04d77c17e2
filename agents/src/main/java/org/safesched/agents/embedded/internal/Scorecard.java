package org.safesched.agents.embedded.internal;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/**
 * How trained tables compare with the agent that they started from, on jobs that chose nothing.
 * Costs are per tick.
 *
 * @param start that agent's name or folder
 * @param cost the tables'
 * @param difference their cost less that agent's
 * @param ci95 the half-width of the paired difference's 95% interval
 * @param raced whether races proved a gain, so that the tables are not just the starting ones
 */
public record Scorecard(String start, double cost, double difference, double ci95, boolean raced) {
  /** Returns the comparison in a sentence. */
  public String sentence() {
    double theirs = cost - difference;
    String size =
        theirs > 0
            ? String.format(
                Locale.ROOT,
                "%.1f%% ± %.1f%%",
                100 * Math.abs(difference) / theirs,
                100 * ci95 / theirs)
            : digits(Math.abs(difference)) + " ± " + digits(ci95);
    String verdict =
        difference == 0 && ci95 == 0
            ? "the same as " + start
            : "%s %s than %s%s"
                .formatted(
                    size,
                    difference < 0 ? "less" : "more",
                    start,
                    Math.abs(difference) > ci95 ? "" : ", which is a tie");
    return "On fresh jobs the tables cost %s a tick: %s.".formatted(digits(cost), verdict);
  }

  private static String digits(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(4)).stripTrailingZeros().toPlainString();
  }

  void write(DataOutputStream out) throws IOException {
    out.writeUTF(start);
    out.writeDouble(cost);
    out.writeDouble(difference);
    out.writeDouble(ci95);
    out.writeBoolean(raced);
  }

  static Scorecard read(DataInputStream in) throws IOException {
    return new Scorecard(
        in.readUTF(), in.readDouble(), in.readDouble(), in.readDouble(), in.readBoolean());
  }
}
