import org.safesched.env.Environment;
import org.safesched.env.Rng;
import org.safesched.env.Step;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.shields.ShieldKind;

/** Plays at random behind a shield. */
public class Consumer {
  public static void main(String[] args) {
    TaskSystem system = TaskSystems.load("2H5S");
    Environment environment =
        Environment.builder(system).shield(ShieldKind.MGS.create(system.structure())).build();
    environment.reset(1);
    Rng rng = new Rng(1);
    int ticks = 100_000;
    double cost = 0;
    int hardMisses = 0;
    for (int tick = 0; tick < ticks; tick++) {
      Step step = environment.step(environment.actionMask().sample(rng));
      cost += step.info().cost();
      hardMisses += step.info().hardMisses();
    }
    System.out.println("mean cost " + cost / ticks + ", " + hardMisses + " hard misses");
  }
}
