// Times a decision of the generalist's C++ prototype as DecisionTime.java times the agent's.
// Build: g++ -O3 -march=native -ffast-math -fno-finite-math-only -std=c++17 -I PROTOTYPE_FOLDER
// Arguments: systems in the pipe format. Its time does not depend on its weights, so they are random.
#include "ranker.h"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <vector>

constexpr int STATES = 600, REPEATS = 50;
static Network network;
static Pass pass;

int main(int argc, char** argv) {
  Random random{1};
  std::generate_n(network.all(), Network::SIZE, [&] { return random.between(-0.2, 0.2); });
  for (int arg = 1; arg < argc; arg++) {
    Sources tasks(load(argv[arg]));
    Scales scales(tasks);
    std::vector<World> worlds;
    std::vector<Choice> choices;
    double pending = 0;
    for (World world(tasks, 1); worlds.size() < STATES;) {
      Choice choice(world);
      if (choice.count > 1) {
        worlds.push_back(world);
        choices.push_back(choice);
        for (int i = 0; i < world.n; i++) pending += world.slot[i].work >= 0;
      }
      choice.play(world, pass.best(network, world, scales, choice));
    }
    std::vector<double> times;
    long checksum = 0;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      auto start = std::chrono::steady_clock::now();
      for (int k = 0; k < STATES; k++) checksum += pass.best(network, worlds[k], scales, choices[k]);
      std::chrono::duration<double, std::micro> took = std::chrono::steady_clock::now() - start;
      times.push_back(took.count() / STATES);
    }
    std::sort(times.begin(), times.end());
    std::printf("prototype %s: %.1f pending, %.2f (%.2f to %.2f) us (checksum %ld)\n", argv[arg],
                pending / STATES, times[REPEATS / 2], times.front(), times.back(), checksum);
  }
}
