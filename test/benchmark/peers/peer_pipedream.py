"""pipedream, with each unbranched run of conduits as one superlink, which is how it is meant to be used."""

import json
from importlib import import_module
from typing import Any

import numpy as np
from peer_cases import INTERVAL, Case

STEPS = [60, 30, 10, 5, 2, 1]
#: `slot` is a share of the diameter, and `area` that of a junction, m².
VARIANTS = [
    {"iterations": iterations, "slot": slot, "area": area}
    for iterations in (1, 8)
    for slot, area in [(0.001, 0.01), (0.001, 1), (0.01, 0.1)]
]


def find_chains(ends: list[tuple[int, int]], joints: set[int]) -> list[tuple[list[int], list[int]]]:
    """The nodes and conduits of each run between junctions. Adds those to `joints`."""
    around: dict[int, list[int]] = {}
    for conduit, pair in enumerate(ends):
        for node in pair:
            around.setdefault(node, []).append(conduit)
    joints |= {node for node, conduits in around.items() if len(conduits) != 2}
    chains, used = [], set()
    for first in sorted(joints):
        for conduit in around[first]:
            nodes, conduits = [first], list[int]()
            while conduit not in used and (not conduits or nodes[-1] not in joints):
                used.add(conduit)
                conduits.append(conduit)
                nodes.append(sum(ends[conduit]) - nodes[-1])
                conduit = sum(around[nodes[-1]][:2]) - conduit
            if conduits and nodes[-1] == first:
                joints.add(nodes[1])
                chains += [(nodes[:2], conduits[:1]), (nodes[1:], conduits[1:])]
            elif conduits:
                chains.append((nodes, conduits))
    return chains


class Pipedream:
    def __init__(self, case: Case, step: float, variant: dict[str, Any]) -> None:
        pandas = import_module("pandas")
        spec = json.loads(case.model.read_text())
        nodes = pandas.read_csv(case.folder / "tables/nodes.csv", dtype={"id": str})
        conduits = pandas.read_csv(case.folder / "tables/conduits.csv", dtype={"from": str, "to": str})
        row = {name: k for k, name in enumerate(nodes.id)}
        floor = nodes.z.to_numpy()
        depth = np.maximum(spec.get("initial", {}).get("head", -np.inf) - floor, 1e-5)
        inflow, held = spec["boundaries"]
        inlets, outlets = ([row[str(name)] for name in each["nodes"]] for each in (inflow, held))
        depth[outlets] = held["value"] - (floor[outlets] if held["type"] == "head" else 0)
        joints = {*inlets, *outlets}
        chains = find_chains(
            [(row[a], row[b]) for a, b in zip(conduits["from"], conduits.to, strict=True)], joints
        )
        place = {node: k for k, node in enumerate(sorted(joints))}

        shaft = {
            "storage": "functional",
            "a": 0.0,
            "b": 0.0,
            "c": float(variant["area"]),
            "max_depth": np.inf,
        }
        superjunctions = [
            {"id": k, "name": k, "z_inv": floor[node], "h_0": depth[node], "bc": node in outlets, **shaft}
            for node, k in place.items()
        ]
        superlinks, links, junctions = [], [], list[dict[str, Any]]()
        pipes = conduits.to_dict("records")
        for k, chain in enumerate(chains):
            # pipedream expects a superlink to run downhill.
            along, through = (
                part[:: 1 if floor[chain[0][0]] >= floor[chain[0][-1]] else -1] for part in chain
            )
            first = len(junctions)
            ends = {
                "sj_0": place[along[0]],
                "sj_1": place[along[-1]],
                "j_0": first,
                "j_1": first + len(through),
            }
            superlinks.append(
                {
                    "id": k,
                    "name": k,
                    **ends,
                    **dict.fromkeys(["in_offset", "out_offset", "C_uk", "C_dk"], 0.0),
                }
            )
            junctions += [
                {"id": first + j, "k": k, "h_0": depth[node], "A_s": 0.0, "z_inv": floor[node]}
                for j, node in enumerate(along)
            ]
            for j, pipe in enumerate((pipes[conduit] for conduit in through), first):
                section = {
                    "shape": "circular",
                    "g1": float(pipe["diameter"]),
                    "g2": variant["slot"],
                    "ctrl": False,
                }
                rest = dict.fromkeys(["g3", "g4", "Q_0", "A_c", "C"], 0.0)
                links.append(
                    {
                        "j_0": j,
                        "j_1": j + 1,
                        "k": k,
                        "dx": float(pipe["length"]),
                        "n": pipe["manning"],
                        **section,
                        **rest,
                    }
                )

        frames = (pandas.DataFrame(table) for table in (superlinks, superjunctions, links, junctions))
        self.model = import_module("pipedream_solver.nsuperlink").nSuperLink(*frames, auto_permute=True)
        order = np.array(list(place))[self.model.permutations]
        self.heads = (floor + depth)[order]
        self.is_inlet, self.is_outlet = (np.isin(order, chosen) for chosen in (inlets, outlets))
        self.storm, self.step, self.iterations = inflow["value"], step, variant["iterations"]
        self.time = self.entered = self.left = 0.0
        self.stored = self.storage()

    def storage(self) -> float:
        model = self.model
        return float((model._A_ik * model._dx_ik).sum() + (model._A_sj * (model.H_j - model._z_inv_j)).sum())

    def advance(self) -> float:
        model = self.model
        for _ in range(round(INTERVAL / self.step)):
            self.time += self.step
            inflow = self.is_inlet * np.interp(self.time, self.storm["times"], self.storm["values"])
            model.step(H_bc=self.heads, Q_in=inflow, dt=float(self.step), num_iter=self.iterations)
            outflow = (
                model.Q_dk[self.is_outlet[model._J_dk]].sum() - model.Q_uk[self.is_outlet[model._J_uk]].sum()
            )
            self.entered += inflow.sum() * self.step
            self.left += outflow * self.step
        return float(outflow)

    def balance(self) -> float:
        return (self.entered - self.left - self.storage() + self.stored) / (self.entered + self.stored)
