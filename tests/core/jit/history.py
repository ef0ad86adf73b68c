"""A seeded history under both methods, for `test_policy.py` to run in processes of different policies."""

import random
import sys

from core import LiveGraph
from core.formats import read_graph
from core.formats.importing import graph_of_file
from core.jit import policy


def answers(method):
    """Everything that is unique. The weights are large, so that 32 bits do not hold their products."""
    source = random.Random(method)

    def edge():
        group = source.randrange(4)
        other = group if source.random() < 0.8 else source.randrange(4)
        return f"{group}é{source.randrange(7)}", f"{other}é{source.randrange(7)}"

    rows = "".join(f"{u},{v},{source.choice([1, 2500.5, 3000])}\n" for u, v in (edge() for _ in range(90)))
    graph = graph_of_file(read_graph(rows.encode()), (), method)
    yield graph.configure(graph.choose_alphas(2)["alphas"] + ["1000/3"], min_cut="largest")["changes"]
    for step in range(60):
        write = graph.set_edge(*edge(), source.choice([0, 0, 1, 3000, 7000.25]))
        yield write["changes"], write["min_cut"]
        if step % 20 == 0:
            yield graph.min_cut(balanced=True, largest=True)["value"], graph.cactus(largest=True)["cut_count"]
            yield graph.remove_vertex(graph.vertex_page(limit=1)["vertices"][0]["vertex"])["changes"]
        if step == 40:
            graph = LiveGraph.restore(graph.snapshot())
    yield [graph.clustering(alpha) for alpha in graph.settings()["alphas"]], graph.spectrum()
    yield sorted(value for *_, value in graph.cut_tree()["edges"])


class SwitchAfter:
    def __init__(self, calls):
        self.calls = calls

    def interprets(self, function, arguments):
        self.calls -= 1
        return self.calls >= 0


if __name__ == "__main__":
    for method in ("cut", "modularity"):
        if sys.argv[1:]:
            policy.use(SwitchAfter(int(sys.argv[1])))
        for number, answer in enumerate(answers(method)):
            print(method, number, answer)
    print("numba" in sys.modules)
