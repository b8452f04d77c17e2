"""Writes the engine's networks as ONNX models."""

import json
import os
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from safesched._errors import InputError
from safesched._jvm import as_path, bridge

Layers = list[tuple[NDArray[np.float32], NDArray[np.float32]]]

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

    def model(self, values: str, inputs: int, actions: int, metadata: dict[str, str]) -> bytes:
        """Returns the model that gives these values of the actions, and the best within a mask."""
        helper, kinds = self._onnx.helper, self._onnx.TensorProto
        values = self.apply("Identity", values, output="values")
        masked = self.apply("Where", "mask", values, self.constant(-np.inf))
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
        raise InputError(f"{name} has no network. Use a dqn agent or the generalist.")


def export(agent: Any, name: str, path: str | os.PathLike[str]) -> None:
    require_network(agent, name)
    made = agent.provenance()
    actions = int(made.system().size()) + 1
    graph = Graph()
    if (network := bridge().dqnLayers(agent)) is not None:
        values, inputs = _dqn(graph, network, actions), len(network.inputScales())
    else:
        network = bridge().generalistNetwork(agent)
        values, inputs = _generalist(graph, network, actions), actions * len(network.input)
    metadata = {
        "agent": str(made.agent()),
        "system": str(bridge().systemJson(made.system())),
        "shield": str(made.shield()),
        "settings": json.dumps({str(k): str(v) for k, v in made.settings().asMap().items()}),
    }
    content = graph.model(values, inputs, actions, metadata)
    bridge().writeFile(as_path(path), content)


def _dqn(graph: Graph, network: Any, actions: int) -> str:
    arrays = [np.array(array) for array in network.arrays()]
    layers = [(w.reshape(-1, len(b)), b) for w, b in zip(arrays[::2], arrays[1::2], strict=True)]
    scales = np.array(network.inputScales())
    given = graph.apply("Mul", "observation", graph.constant(scales))
    if len(layers[0][0]) != len(scales):
        return _shared_by_jobs(graph, given, layers, actions)
    outputs = _perceptron(graph, given, layers)
    if len(layers[-1][1]) == actions:
        return outputs
    # The last output of a dueling network is the state's value.
    state = graph.columns(outputs, actions, actions + 1)
    return graph.apply("Add", graph.columns(outputs, 0, actions), state)


def _perceptron(graph: Graph, units: str, layers: Layers) -> str:
    for depth, (matrix, bias) in enumerate(layers):
        units = graph.plus(
            graph.times(graph.apply("Relu", units) if depth else units, matrix), bias
        )
    return units


def _shared_by_jobs(graph: Graph, given: str, layers: Layers, actions: int) -> str:
    """Applies one perceptron to each action's block. The action's one-hot input acts as a bias."""
    (matrix, bias), *rest = layers
    width = len(matrix) - actions
    jobs = graph.reshaped(given, actions, width)
    outputs = _perceptron(graph, jobs, [(matrix[:width], matrix[width:] + bias), *rest])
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
