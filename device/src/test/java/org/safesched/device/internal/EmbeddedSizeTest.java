package org.safesched.device.internal;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.agents.embedded.internal.EmbeddedAgent;
import org.safesched.agents.embedded.internal.RandomTables;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.testing.Checkout;

class EmbeddedSizeTest {
  @TempDir Path folder;

  @Test
  void thePolicyTakesNoMoreFlashThanItsBudgetCountedAndNotMuchLess() {
    Tools.need("arm-none-eabi-gcc");
    for (TaskSystem system :
        List.of(
            Tools.flight(),
            Tools.everyFeature(),
            TaskSystems.builtIn("4H12S"),
            TaskSystems.read(Checkout.system("switching.yaml")),
            TaskSystems.read(Checkout.system("6+24.txt")))) {
      EmbeddedAgent agent = RandomTables.agent(system, system.size() > 16);
      new CExport(system, DevicePolicy.EMBEDDED, () -> agent, CExport.PREFIX).write(folder, true);
      String sizes =
          Tools.shell(
              folder,
              "arm-none-eabi-gcc -mcpu=cortex-m3 -mthumb -std=c99 -O2 -c safesched_policy.c"
                  + " && arm-none-eabi-size safesched_policy.o | tail -1");
      long bytes = Long.parseLong(sizes.strip().split("\\s+")[0]);
      long counted = agent.tables().flash();
      assertTrue(
          bytes <= counted && counted - bytes < 4096,
          system.name() + ": " + bytes + " of " + counted);
    }
  }
}
