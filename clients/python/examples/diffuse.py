"""A diffuse adversary: no page may be likelier than epsilon, so it cannot just name the missing one."""

from nemesis_client import Json, Match, connect, distribution

K, SPREAD = 4, 2


def diffuse(match: Match) -> Json:
    # Few pages keep the optimum low. Of those, the ones that LRU lacks come first.
    pages = sorted(range(K + 1), key=lambda page: page in match.cache)
    return distribution(dict.fromkeys(pages[:SPREAD], 1 / SPREAD))


model = {"kind": "diffuse", "epsilon": 1 / SPREAD}
spec = {"game": {"kind": "paging", "k": K}, "algorithm": "lru", "model": model, "steps": 400}
match = connect("diffuse").create(spec).play(diffuse)
print(f"LRU paid {match.online} and the optimum {match.offline}: ratio {match.ratio:.3f}")
print(match.url)
