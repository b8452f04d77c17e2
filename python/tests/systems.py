"""Small systems that several tests use."""

FINE = {
    "name": "fine",
    "tick": "10us",
    "tasks": [
        {"name": "loop", "kind": "hard", "computation": 20, "deadline": 70, "interarrival": 80},
        {
            "name": "video",
            "kind": "soft",
            "computation": {30: 0.6, 70: 0.4},
            "deadline": 90,
            "interarrival": {100: 0.5, 130: 0.5},
            "cost": 5,
        },
        {
            "name": "log",
            "kind": "soft",
            "computation": {25: 0.5, 60: 0.5},
            "deadline": 100,
            "interarrival": 110,
            "cost": 9,
        },
    ],
}

_loop, _video, _log = FINE["tasks"]
FEATURED = {
    "name": "featured",
    "switch_time": 1,
    "tasks": [
        _loop | {"computation": 5, "deadline": 80, "jitter": {0: 0.5, 3: 0.5}, "priority": 1},
        _video | {"computation": {20: 0.6, 45: 0.4}, "guarantee": "1 of 3"},
        _log | {"computation": {10: 0.5, 20: 0.5}, "deadline": 40, "preemptive": False},
    ],
}
