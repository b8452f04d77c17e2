"""Tunes a DQN with Optuna, and stops the trainings that lag behind."""

import itertools

import optuna

import safesched

SYSTEM = "1H3S"


def objective(trial: optuna.Trial, steps: int = 200_000) -> float:
    reports = itertools.count()

    def prune_if_behind(row: dict[str, float]) -> None:
        trial.report(row["rollout/mean_cost"], next(reports))
        if trial.should_prune():
            raise optuna.TrialPruned

    settings = {
        "steps": steps,
        "learning_rate": trial.suggest_float("learning_rate", 1e-5, 1e-2, log=True),
        "width": trial.suggest_categorical("width", [16, 32, 64]),
        "discount": trial.suggest_float("discount", 0.8, 0.995),
    }
    agent = safesched.Agent.train("dqn", SYSTEM, settings=settings, callback=prune_if_behind)
    # The same jobs judge every trial. Measure the winner again on other seeds.
    return safesched.evaluate(SYSTEM, agent, seed=1000).mean_cost


if __name__ == "__main__":
    study = optuna.create_study(pruner=optuna.pruners.MedianPruner(3, n_warmup_steps=10))
    study.optimize(objective, n_trials=20)
    print(study.best_value, study.best_params)
