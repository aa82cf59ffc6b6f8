"""A silent connection costs a bot only a share of its clock, far less than the default time-out."""

from concurrent.futures import ThreadPoolExecutor

from nemesis_client import Client
from proxy import Proxy, Relay, step
from server import BINARY, node, run

SPEC = {"game": {"kind": "paging", "k": 2, "pages": 3}, "algorithm": "remote", "steps": 6}
CLOCK = {"initial_ms": 5000, "increment_ms": 500}
ALGORITHM = "(match) => match.legalActions()[0]"


def algorithm(match, _turn):
    return match.legal_actions()[0]


def through(server, client, texts, play):
    """Plays through a proxy that goes silent, once each, where the server says these texts."""
    with Proxy(server, [(text, Relay.go_silent) for text in texts]) as proxy:
        play(Client(proxy.url, client.token))
    return [info["ending"] for info in client.matches(player=client.me()["name"])]


def together(*plays):
    with ThreadPoolExecutor() as pool:
        return list(pool.map(lambda play: play(), plays))


def test_the_creation_and_the_socket_follow_the_clock(player, server, typescript):
    def python(client):
        client.create(SPEC, adversary="cruel", clock=CLOCK).serve(algorithm)

    def javascript(client):
        create = 'client.create(input.spec, { adversary: "cruel", clock: input.clock })'
        node(
            f"await (await {create}).serve({ALGORITHM});", typescript, client, {"spec": SPEC, "clock": CLOCK}
        )

    texts = ['"seed_commitment"', step(3)]
    endings = together(
        *[lambda play=play: through(server, player(), texts, play) for play in (python, javascript)]
    )
    assert endings == [["steps"]] * 2


def test_the_wait_for_a_tournaments_match_follows_the_clock(player, server, typescript):
    server.host("hurried", "round_robin", invitation_only=True, clock={"initial_ms": 8000})
    first, second = player(), player()
    for client, seat in [(first, "adversary"), (second, "algorithm")]:
        server.administer("/v1/tournaments/hurried/entries", {"player": client.me()["name"], "seat": seat})

    def python(client):
        client.tournament("hurried").play(lambda match: match.step % 4)

    def javascript(client):
        node(f'await client.tournament("hurried").play({{ algorithm: {ALGORITHM} }});', typescript, client)

    given = ['{"match":{']
    endings = together(
        lambda: through(server, first, given, python), lambda: through(server, second, given, javascript)
    )
    assert endings == [["steps"]] * 2


def test_the_built_in_bot_follows_the_clock(player, server):
    match = player().create(SPEC, seat="algorithm", clock=CLOCK)

    def join(client):
        flags = ["bot", "--adversary", "cruel", "--join", str(match.id)]
        run([BINARY, *flags], NEMESIS_URL=client.url, NEMESIS_TOKEN=client.token)

    texts = ['"status":"live"', step(3)]
    endings, _ = together(lambda: through(server, player(), texts, join), lambda: match.serve(algorithm))
    assert endings == ["steps"]
