package org.safesched.env.internal.format;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.safesched.env.InputException;
import org.safesched.env.Interrupt;
import org.safesched.env.Support;
import org.safesched.env.internal.Durations;
import org.safesched.env.internal.Node;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Text;

/** Reads the {@code interrupts} of the native format, whose times may be parts of a tick. */
record InterruptFormat(Optional<Duration> tick, Consumer<String> warnings) {
  private static final List<String> KEYS = List.of("name", "computation", "interarrival", "burst");

  List<Interrupt> read(Node list) {
    List<Interrupt> interrupts = new ArrayList<>();
    for (Node node : list.items("\"interrupts\"")) {
      node.allowKeys("an interrupt", KEYS);
      String name =
          node.find("name").map(n -> n.text("name")).orElse("interrupt" + (interrupts.size() + 1));
      var computation = odds(node.require("computation"), "computation", RoundingMode.CEILING);
      var gaps = odds(node.require("interarrival"), "interarrival", RoundingMode.FLOOR);
      long burst = node.find("burst").map(n -> n.whole("burst", 1, Interrupt.MAX_BURST)).orElse(1L);
      interrupts.add(
          node.placing(() -> Interrupt.of(name, computation, gaps).withBurst((int) burst)));
    }
    return interrupts;
  }

  private Map<Double, Double> odds(Node node, String what, RoundingMode rounding) {
    if (node.isScalar()) {
      return Map.of(node.placing(() -> ticks(node.text(what), what, rounding)), 1.0);
    }
    TreeMap<Double, Double> odds = new TreeMap<>();
    NativeFormat.eachOdds(
        node,
        what,
        (time, chance) ->
            odds.merge(ticks(time, what, rounding), Numbers.probability(chance), Double::sum));
    return node.placing(
        () -> Odds.summingToOne(what, odds, text -> warnings.accept(node.place() + ": " + text)));
  }

  private double ticks(String text, String what, RoundingMode rounding) {
    String bare = TimeField.withoutTicks(text);
    Optional<BigDecimal> seconds = Durations.seconds(what, bare);
    BigDecimal exact = Numbers.withoutDust(seconds.orElseGet(() -> Numbers.decimal(what, bare)));
    if (seconds.isPresent()) {
      Duration length = tick.orElseThrow(() -> TimeField.noTick(what, text));
      exact = exact.divide(Durations.seconds(length), 30, rounding);
    }
    if (exact.signum() <= 0 || exact.compareTo(BigDecimal.valueOf(Support.MAX_TICKS)) > 0) {
      throw new InputException(
          "%s %s is out of range. Use more than 0 and at most %s ticks."
              .formatted(what, Text.strip(text), Support.MAX_TICKS));
    }
    return exact.setScale(6, rounding).doubleValue();
  }
}
