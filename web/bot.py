"""A Nemesis bot: it always asks for the one page that the cache lacks."""

import json
import os
import urllib.request
from typing import Any

URL = os.environ.get("NEMESIS_URL", "YOUR_SERVER")
TOKEN = os.environ.get("NEMESIS_TOKEN", "YOUR_TOKEN")


def post(path: str, body: object) -> Any:
    headers = {"Authorization": f"Bearer {TOKEN}", "Content-Type": "application/json"}
    request = urllib.request.Request(URL + path, json.dumps(body).encode(), headers)
    with urllib.request.urlopen(request) as response:
        return json.load(response)


spec = {"game": {"kind": "paging", "k": 3}, "algorithm": "lru", "steps": 100}
match = post("/v1/matches", {"spec": spec})
print(f"Watch it at {URL}/matches/{match['id']}")

cache: set[int] = set()
for number in range(1, 101):
    page = min({0, 1, 2, 3} - cache)
    move = {"step": number, "requests": [page]}
    [step] = post(f"/v1/matches/{match['id']}/requests", move)["steps"]
    cache = (cache | {page}) - set(step["action"]["evicted"])

print(f"lru paid {step['online']}, the optimum {step['offline']}")
