"""Writes the engine's networks as ONNX models."""

import json
import os
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from safesched._errors import InputError
from safesched._jvm import as_path, bridge

Layers = list[tuple[NDArray[np.float32], NDArray[np.float32]]]

_ACTIVATIONS = {"relu": "Relu", "leaky-relu": "LeakyRelu", "elu": "Elu", "tanh": "Tanh"}
_OPSET = 13
_IR_VERSION = 7  # That of the operator set, so that older runtimes read the model too.


class Graph:
    """An ONNX graph under construction."""

    def __init__(self) -> None:
        try:
            import onnx
        except ImportError as error:
            raise ImportError("exporting needs ONNX. Install it: pip install onnx") from error
        self._onnx = onnx
        self._nodes: list[Any] = []
        self._constants: list[Any] = []

    def constant(self, values: ArrayLike, dtype: Any = np.float32) -> str:
        name = f"constant{len(self._constants)}"
        self._constants.append(self._onnx.numpy_helper.from_array(np.array(values, dtype), name))
        return name

    def apply(self, operator: str, *inputs: str, output: str = "", **attributes: Any) -> str:
        output = output or f"{operator.lower()}{len(self._nodes)}"
        self._nodes.append(self._onnx.helper.make_node(operator, inputs, [output], **attributes))
        return output

    def times(self, given: str, matrix: ArrayLike) -> str:
        return self.apply("MatMul", given, self.constant(matrix))

    def plus(self, given: str, values: ArrayLike) -> str:
        return self.apply("Add", given, self.constant(values))

    def indices(self, *values: int) -> str:
        return self.constant(values, np.int64)

    def columns(self, given: str, start: int, end: int) -> str:
        return self.apply("Slice", given, self.indices(start), self.indices(end), self.indices(-1))

    def reshaped(self, given: str, *shape: int) -> str:
        """Returns a tensor of this shape for each copy."""
        return self.apply("Reshape", given, self.indices(-1, *shape))

    def flags(self, given: str) -> str:
        """Returns 1 for true and 0 for false."""
        return self.apply("Cast", given, to=self._onnx.TensorProto.FLOAT)

    def above(self, given: str, level: float) -> str:
        return self.apply("Greater", given, self.constant(level))

    def any(self, given: str) -> str:
        """Returns, for each copy, whether any of its booleans is true."""
        return self.above(self.apply("ReduceMax", self.flags(given), axes=[1]), 0)

    def without(self, given: str, removed: str) -> str:
        return self.apply("And", given, self.apply("Not", removed))

    def model(
        self, values: str, mask: str, inputs: int, actions: int, metadata: dict[str, str]
    ) -> bytes:
        """Returns the model that gives these values of the actions, and the best within a mask."""
        helper, kinds = self._onnx.helper, self._onnx.TensorProto
        values = self.apply("Identity", values, output="values")
        masked = self.apply("Where", mask, values, self.constant(-np.inf))
        self.apply("ArgMax", masked, output="action", axis=1, keepdims=0)
        port = helper.make_tensor_value_info
        graph = helper.make_graph(
            self._nodes,
            "scheduler",
            [
                port("observation", kinds.FLOAT, ["copies", inputs]),
                port("mask", kinds.BOOL, ["copies", actions]),
            ],
            [
                port("values", kinds.FLOAT, ["copies", actions]),
                port("action", kinds.INT64, ["copies"]),
            ],
            self._constants,
        )
        model = helper.make_model(
            graph,
            producer_name="safesched",
            producer_version=str(bridge().version()),
            opset_imports=[helper.make_opsetid("", _OPSET)],
            ir_version=_IR_VERSION,
        )
        helper.set_model_props(model, metadata)
        self._onnx.checker.check_model(model, full_check=True)
        return bytes(model.SerializeToString())


def require_network(agent: Any, name: str) -> None:
    if bridge().dqnLayers(agent) is None and bridge().generalistNetwork(agent) is None:
        raise InputError(
            f"{name} has no network to export. Use a dqn of the network mlp, or the generalist."
        )


def export(agent: Any, name: str, path: str | os.PathLike[str]) -> None:
    require_network(agent, name)
    made = agent.provenance()
    actions = int(made.system().size()) + 1
    graph = Graph()
    settings = {str(key): str(value) for key, value in made.settings().asMap().items()}
    mask = "mask"
    if (network := bridge().dqnLayers(agent)) is not None:
        mask = _narrowed(graph, made.system().structure(), settings)
        values = _dqn(graph, network, actions, settings["observation"].lower() == "jobs")
        inputs = len(network.inputScales())
    else:
        network = bridge().generalistNetwork(agent)
        values, inputs = _generalist(graph, network, actions), actions * len(network.input)
    metadata = {
        "agent": str(made.agent()),
        "system": str(bridge().systemJson(made.system())),
        "shield": str(made.shield()),
        "settings": json.dumps(settings),
    }
    content = graph.model(values, mask, inputs, actions, metadata)
    bridge().writeFile(as_path(path), content)


def _narrowed(graph: Graph, structure: Any, settings: dict[str, str]) -> str:
    """Narrows the mask as ``Choices.java`` does, since the network never valued the rest."""
    if settings["prune"] == "false":
        return "mask"
    shown = bridge().pruning(structure, settings["observation"].lower())
    if shown is None:
        warnings.warn(
            f"the model cannot tell from the observation {settings['observation']} which jobs the "
            "agent passes over. Give it the mask of onnx_inputs, or train with prune=False.",
            stacklevel=4,
        )
        return "mask"

    def read(matrix: Any) -> str:
        return graph.times("observation", np.pad(np.array(matrix), ((0, 0), (0, 1))))

    tasks = list(structure.tasks())
    idle = np.arange(len(tasks) + 1) == len(tasks)
    loaded = read(shown.loaded)
    saved = graph.apply("Mul", loaded, graph.constant(int(shown.switchTicks)))
    hopeful = graph.above(graph.plus(graph.apply("Add", read(shown.slack), saved), idle), 0)
    lost = graph.without(graph.any(graph.apply("And", "mask", hopeful)), hopeful)
    kept = graph.without("mask", lost)

    preemptive = graph.constant([*(bool(task.preemptive()) for task in tasks), False], np.bool_)
    at_once = graph.above(loaded, 0 if structure.switchTime() > 0 else -1)
    free = graph.any(graph.apply("And", graph.apply("And", kept, preemptive), at_once))
    kept = graph.without(kept, graph.apply("And", free, graph.constant(idle, np.bool_)))
    if settings["hold"] != "0" or not structure.basic():
        return kept

    hard = graph.constant([*(bool(task.hard()) for task in tasks), False], np.bool_)
    urgency = read(shown.urgency)
    if settings["observation"].lower() == "compact":
        urgency = graph.apply("Round", urgency)
    urgency = graph.apply("Where", graph.apply("And", kept, hard), urgency, graph.constant(-np.inf))
    first = graph.apply(
        "Equal", graph.apply("ArgMax", urgency, axis=1), graph.indices(*range(len(idle)))
    )
    return graph.without(kept, graph.without(hard, first))


def _dqn(graph: Graph, network: Any, actions: int, shared: bool) -> str:
    arrays = [np.array(array) for array in network.arrays()]
    layers = [(w.reshape(-1, len(b)), b) for w, b in zip(arrays[::2], arrays[1::2], strict=True)]
    scales = np.array(network.inputScales())
    given = graph.apply("Mul", "observation", graph.constant(scales))
    activation = _ACTIVATIONS[str(network.activation())]
    if shared:
        jobs = graph.reshaped(given, actions, len(scales) // actions)
        return _shared_by_jobs(graph, jobs, layers, activation, actions, len(scales) // actions)
    outputs = _perceptron(graph, given, layers, activation)
    if len(layers[-1][1]) == actions:
        return outputs
    # The last output of a dueling network is the state's value.
    state = graph.columns(outputs, actions, actions + 1)
    return graph.apply("Add", graph.columns(outputs, 0, actions), state)


def _perceptron(graph: Graph, units: str, layers: Layers, activation: str) -> str:
    for depth, (matrix, bias) in enumerate(layers):
        units = graph.plus(
            graph.times(graph.apply(activation, units) if depth else units, matrix), bias
        )
    return units


def _shared_by_jobs(
    graph: Graph, jobs: str, layers: Layers, activation: str, actions: int, width: int
) -> str:
    """Applies one perceptron to each action's block. An action's one-hot input acts as a bias."""
    (matrix, bias), *rest = layers
    biases = matrix[width:] + bias if len(matrix) > width else bias
    outputs = _perceptron(graph, jobs, [(matrix[:width], biases), *rest], activation)
    # A second output is a share of the state's value, which is the same for every action.
    return graph.reshaped(graph.columns(outputs, 0, 1), actions)


def _generalist(graph: Graph, network: Any, actions: int) -> str:
    offsets = np.array(network.offsets) if len(network.offsets) else 0
    jobs = graph.times(graph.reshaped("observation", actions, len(network.input)), network.input)
    hidden = graph.apply("Relu", graph.plus(jobs, np.array(network.inputBias) + offsets))
    weighed = graph.apply("Where", graph.reshaped("mask", actions, 1), hidden, graph.constant(0))
    peers = graph.times(graph.apply("ReduceMax", weighed, axes=[1]), network.peers)
    both = graph.apply("Add", graph.times(hidden, network.own), peers)
    units = graph.apply("Relu", graph.plus(both, network.hiddenBias))
    return graph.reshaped(graph.times(units, np.array(network.output).T), actions)
