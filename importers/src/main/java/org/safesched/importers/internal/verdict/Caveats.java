package org.safesched.importers.internal.verdict;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.stream.Collectors;
import org.safesched.env.Caveat;
import org.safesched.env.TaskSystem;

/** Shows what an import left out, assumed or approximated, beside a result. */
public final class Caveats {
  private Caveats() {}

  /** Puts a system's caveats into a result's fields. */
  public static void put(TaskSystem system, ObjectNode json) {
    ArrayNode list = json.putArray("caveats");
    for (Caveat caveat : system.caveats()) {
      list.addObject().put("kind", caveat.kind().toString()).put("text", caveat.text());
    }
  }

  /** Returns them as lines to add to a text. */
  public static String lines(TaskSystem system) {
    return system.caveats().stream().map(caveat -> "\n" + caveat).collect(Collectors.joining());
  }
}
