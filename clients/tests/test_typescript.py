"""The TypeScript client's own tests, which `npm test` also runs."""

from server import BINARY, run


def test_the_typescript_suite(typescript):
    run(["node", "--test", *typescript.glob("test/*.test.js")], typescript, NEMESIS_BIN=str(BINARY))
