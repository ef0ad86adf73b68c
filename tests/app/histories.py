"""Seeded writes that are valid whatever the graph holds."""

SETTINGS = {
    "plain": {"alphas": ["1/16", "1/2"]},
    "windowed": {
        "alphas": ["1/4"],
        "window": 40,
        "drop_isolated": True,
        "min_cut": "largest",
        "precision": 2,
    },
    "steady": {"alphas": ["1/16", "1/2"], "steady": 25, "min_cut": False},
    "modularity": {"method": "modularity", "alphas": ["1/100", "1/2"]},
    "windowed-modularity": {
        "method": "modularity",
        "resolution": 1.5,
        "window": "1m",
        "max_jump": "1d",
        "drop_isolated": True,
        "min_cut": False,
    },
}
NAMES = [*map(str, range(20)), "é\n'\"", "\U0001f600", "a b", "\\"]


def random_events(source, time):
    def event():
        group = source.choice([NAMES[:8], NAMES[8:16], NAMES[16:]] * 3 + [NAMES])
        u, v = source.sample(group, 2)
        if source.random() < 0.3:
            return {"op": "set_edge", "u": u, "v": v, "weight": source.choice([0, 0, 0, 0.5])}
        weight = source.choice([0.25, 1, "0.1234567"])
        return {"op": "add_edge", "u": u, "v": v, "weight": weight, "time": time - source.randrange(5)}

    return [event() for _ in range(source.randint(1, 4))]


def random_request(source, time, settings):
    """Method, route and the keywords for httpx: mostly events, and now and then every other kind of write.

    `settings` are those that the graph was created with.
    """
    name = source.choice(NAMES)
    rare = [
        ("PATCH", "", {"json": {"min_cut": source.choice([True, "largest"])}}),
        ("PUT", "/alphas", {"json": {"alphas": source.sample(["1/16", "1/3", "1/2", "0.75"], 2)}}),
        ("POST", "/import?auto=0", {"content": f"source,target,time\n1,9,{time}\n9,n{time},{time}\n"}),
        _events([{"op": "add_vertex", "vertex": name}, {"op": "remove_vertex", "vertex": name}]),
        _events([{"op": "add_alpha", "alpha": 7}, {"op": "change_alpha", "alpha": 7, "to": f"{time}/7919"}]),
        _events([{"op": "settle"}]),
        _events([]),
    ]
    if settings.get("method") == "modularity":
        change = {"method": "modularity", "resolution": source.choice([0.5, 1, "4/3"])}
        rare += [("PATCH", "", {"json": each}) for each in (change, change, {"method": "cut"})]
    if "window" in settings:
        rare.append(_events([{"op": "set_clock", "time": time - 10}]))
    return source.choice(rare) if source.random() < 0.15 else _events(random_events(source, time))


def _events(events):
    return "POST", "/events", {"json": {"events": events}}


def lasting(reply):
    """The part of a write's reply that is the same on every graph with the same history."""
    return {name: value for name, value in reply.items() if name not in ("flows", "uid")}
