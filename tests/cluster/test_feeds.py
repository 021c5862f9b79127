"""UDP intake and CAT062 output follow the scene's owner."""

import socket
import struct
from contextlib import ExitStack, suppress

from processes import endpoint, free_address, until


def turn(number):
    """A CAT048 block: the time, the range and the azimuth of one aircraft that flies outwards."""
    time = (36_000 + 4 * number) * 128
    record = (
        b"\xd0\x01\x02" + time.to_bytes(3, "big") + struct.pack(">HH", 5000 + 80 * number, 8192)
    )
    return b"\x30" + struct.pack(">H", 3 + len(record)) + record


def test_only_the_owner_takes_plots_and_sends_tracks_and_its_heir_carries_on(cluster):
    with ExitStack() as stack:
        radar, display = (stack.enter_context(socket.socket(type=socket.SOCK_DGRAM)) for _ in "ab")
        display.bind(("127.0.0.1", 0))
        display.setblocking(False)
        feeds = [free_address(), free_address()]
        for number, feed in enumerate(feeds):
            out = f"127.0.0.1:{display.getsockname()[1]},id=9/{number}"
            cluster.add("--asterix-in", feed, "--cat062-out", out)
        cluster.settle()
        owner = cluster.owner("default")
        (heir,) = cluster.others(owner)

        def senders():
            """The SIC in the first record of each waiting CAT062 block."""
            found = set()
            with suppress(BlockingIOError):
                while block := display.recv(2000):
                    items = next(i for i in range(3, len(block)) if not block[i] & 1) + 1
                    found |= {block[items + 1]} if block[0] == 62 else set()
            return found

        def fly(first, end):
            for number in range(first, end):
                for feed in feeds:
                    radar.sendto(turn(number), endpoint(feed))

        until(lambda: owner.total("subscribers") == 1)
        fly(0, 10)
        until(lambda: owner.total("cat062_records_total") >= 5)
        until(lambda: owner.total("plots_accepted_total") == 10)
        until(lambda: heir.total("feed_plots_left_to_owner_total") == 10)
        assert until(senders) == {cluster.servers.index(owner)}
        owner.stop()
        cluster.settle()
        until(lambda: heir.total("cat062_records_total") >= 1)
        before = heir.total("cat062_records_total")
        senders()
        fly(10, 20)
        until(lambda: heir.total("plots_accepted_total") == 20)
        until(lambda: heir.total("cat062_records_total") >= before + 5)
        assert until(senders) == {cluster.servers.index(heir)}
        assert heir.total("tracks_confirmed_total") == 1
