"""MQTT and Home Assistant's topics, against Debian's mosquitto."""

import json
import subprocess
import time
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime, timedelta

import pytest
from harness import open_folder, process, run, server, strips, until
from packets import ARTNET, art_dmx
from paho.mqtt.client import CallbackAPIVersion, Client

MQTT = '[mqtt]\nurl = "mqtt://127.0.0.1"\ntopic = "roof"\n'
ZONES = '[[zone]]\nname = "Left ü"\nparts = [{ chip = "c0" }]\n'
ZONES += '[[zone]]\nname = "right"\nparts = [{ chip = "c1" }]\n'


@contextmanager
def broker(settings="listener 1883\nallow_anonymous true\n"):
    with open_folder() as folder:
        (folder / "conf").write_text(settings + "set_tcp_nodelay true\n")
        with process(["mosquitto", "-c", "conf"], folder):
            until(lambda: "running" in (folder / "log").read_text())
            yield


class Watcher:
    """A client that hears everything."""

    def __init__(self):
        self.heard, self.client = [], Client(CallbackAPIVersion.VERSION2)
        self.client.on_message = lambda _, __, m: self.heard.append((m.topic, m.payload.decode()))
        self.client.connect("127.0.0.1")
        self.client.subscribe("#")
        self.client.loop_start()
        self.send("ready", "yes")
        until(lambda: self.last("ready"))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.client.disconnect()
        self.client.loop_stop()

    def send(self, topic, payload, retain=False):
        text = payload if isinstance(payload, str) else json.dumps(payload)
        self.client.publish(topic, text, qos=1, retain=retain).wait_for_publish()

    def all(self, ending):
        return [payload for topic, payload in list(self.heard) if topic.endswith(ending)]

    def last(self, ending):
        return ["", *self.all(ending)][-1]

    def json(self, ending):
        return json.loads(self.last(ending) or "{}")

    def result_of(self, topic, payload):
        count = len(self.all("/result"))
        self.send(topic, payload)
        until(lambda: len(self.all("/result")) > count)
        return self.json("/result")

    def entities(self):
        """By their names."""
        components = self.json("/config").get("components", {}).values()
        return {component.get("name"): component for component in components}


@pytest.fixture
def watcher():
    with broker(), Watcher() as client:
        yield client


@contextmanager
def board(watcher, config):
    with server(config) as node:
        until(lambda: watcher.last("roof/availability") == "online")
        yield node


def edit(node, change):
    config = node.request("config")
    change(config)
    node.request("config", "PUT", config)


def test_commands_are_obeyed_and_answered_and_the_state_follows(watcher):
    with board(watcher, MQTT + strips(1, 1)) as node:
        red = {"type": "manual", "color": [9, 0, 0], "id": 7}
        assert watcher.result_of("roof/command", red) == {"type": "result", "id": 7, "result": None}
        until(lambda: node.lit() == bytes([9, 0, 0]))
        for step in range(500):
            watcher.send("lumabus/all/command", {"type": "master", "brightness": step / 998})
        until(lambda: watcher.json("roof/state")["master"]["brightness"] == 0.5)
        started, count = time.monotonic(), len(watcher.all("roof/state"))
        for step in range(100):
            node.request("master", "PATCH", {"brightness": step / 99})
        until(lambda: watcher.json("roof/state")["master"]["brightness"] == 1)
        assert len(watcher.all("roof/state")) - count <= 2 + 4 * (time.monotonic() - started)
        node.child.kill()
        until(lambda: watcher.last("availability") == "offline")


def test_what_is_retained_bad_or_too_large_gets_an_error_and_changes_nothing(watcher):
    dark = {"type": "master", "blackout": True}
    watcher.send("roof/command", dark, retain=True)
    watcher.send("lumabus/all/command", dark | {"id": "x" * 20_000_000}, retain=True)
    with board(watcher, MQTT + strips(1, 1)) as node:
        until(lambda: len(watcher.all("/result")) == 2)
        statuses = [json.loads(result)["problem"]["status"] for result in watcher.all("/result")]
        assert statuses == [409, 413]
        for payload, status in [
            ("{", 400),
            (json.dumps(dark) + " " * 300_000, 413),
            ({"type": "selftest"}, 422),
            ({"type": "start_recording", "name": "a"}, 422),
            ({"type": "preview", "fps": 1}, 422),
            ({"type": "recall_scene", "scene": "no"}, 404),
        ]:
            assert watcher.result_of("roof/command", payload)["problem"]["status"] == status
        refused = watcher.result_of("roof/command", {"type": "play", "playlist": "x" * 99_000})
        assert refused["type"] == "error" and len(json.dumps(refused)) < 3000
        assert not node.request("master")["blackout"]
        assert watcher.all("availability") == ["online"]
        node.child.terminate()
        until(lambda: watcher.last("availability") == "offline")


def test_it_waits_for_a_broker_and_comes_back_after_its_restart():
    with server(MQTT + strips(1, 1)) as node:
        for _ in range(2):
            until(lambda: node.request("status")["mqtt"]["error"])
            with broker(), Watcher() as watcher:
                until(lambda: watcher.last("availability") == "online" and watcher.entities())
                assert watcher.result_of("roof/command", {"type": "release"})["type"] == "result"
                assert "MQTT" not in str(node.request("status")["warnings"])


def test_tls_and_a_password_and_what_it_says_when_they_are_wrong():
    with open_folder() as keys:
        make = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes"
        signed = "-CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE"
        signed += " -addext subjectAltName=IP:127.0.0.1"
        for name, more in [("ca", ""), ("broker", signed)]:
            command = f"{make} -subj /CN={name} -keyout {name}.key -out {name}.pem {more}"
            subprocess.run(command.split(), cwd=keys, check=True, capture_output=True)
        run(f"mosquitto_passwd -c -b {keys}/users me hun@ter2")
        run(f"chmod -R a+r {keys}")
        settings = f"password_file {keys}/users\nlistener 8883\n"
        settings += f"certfile {keys}/broker.pem\nkeyfile {keys}/broker.key\n"
        config = f'[mqtt]\nurl = "mqtts://me:hun@ter2@127.0.0.1"\nca_file = "{keys}/ca.pem"\n'
        with broker(settings), server(config) as node:
            until(lambda: node.request("status")["mqtt"]["state"] == "connected")
            stored = node.request("config")["mqtt"]
            assert node.request("mqtt/test", "POST", stored) == {"connected": True, "error": None}
            for change, cause in [
                ({"password": "wrong"}, "check the user name and the password"),
                ({"ca_file": None}, "ca_file"),
                ({"ca_file": f"{keys}/users"}, "no certificate"),
                ({"url": "mqtts://me@localhost"}, "TLS has failed"),
            ]:
                assert cause in node.request("mqtt/test", "POST", stored | change)["error"]
            assert "ter2" not in node.log()
        trusting = [f"SSL_CERT_FILE={keys}/ca.pem"]
        with broker(settings), server(config.split("ca_file")[0], environment=trusting) as node:
            until(lambda: node.request("status")["mqtt"]["state"] == "connected")


@pytest.mark.parametrize(("zones", "name"), [(ZONES, "Left ü"), ("", "c0")])
def test_a_light_is_switched_dimmed_and_coloured_and_follows_other_ways_in(watcher, zones, name):
    with board(watcher, MQTT + strips(2, 1) + zones) as node:
        light = watcher.entities()[name]
        assert sum(one["platform"] == "light" for one in watcher.entities().values()) == 2

        def has(**expected):
            until(lambda: expected.items() <= watcher.json(light["state_topic"]).items())

        has(state="OFF")
        color = {"r": 200, "g": 100, "b": 0}
        for command, levels, state in [
            ({}, [255, 255, 255], {"brightness": 255}),
            ({"color": color}, [200, 100, 0], {"color": color}),
            ({"brightness": 51, "transition": 0.2}, [40, 20, 0], {"brightness": 51}),
            ({"state": "OFF", "transition": 0.2}, [0, 0, 0], {"state": "OFF"}),
            ({}, [40, 20, 0], {"brightness": 51, "color": color}),
        ]:
            watcher.send(light["command_topic"], {"state": "ON"} | command)
            until(lambda levels=levels: node.lit() == bytes(levels))
            has(**{"state": "ON"} | state)
        watcher.send(light["command_topic"], {"state": "ON", "effect": "fire"})
        has(effect="fire", brightness=51)
        refused = watcher.result_of(light["command_topic"], {"state": "ON", "brightness": 300})
        assert refused["problem"]["errors"][0]["field"] == "brightness"
        node.request("manual", "PUT", {"color": [1, 2, 3]})
        has(effect=None, color={"r": 1, "g": 2, "b": 3})


def test_the_other_entities_control_and_report(watcher, console):
    playlist = '[[playlist]]\nname = "evening"\nitems = [{ scene = "Warm", seconds = 999 }]\n'
    with board(watcher, MQTT + strips(1, 1) + playlist) as node:
        node.request("manual", "PUT", {"color": [200]})
        node.request("scenes/Warm", "PUT")
        until(lambda: watcher.entities()["Scene"]["options"] == ["Warm"])

        def has(name, state):
            until(lambda: watcher.last(watcher.entities()[name]["state_topic"]) == state)

        def send(name, payload):
            watcher.send(watcher.entities()[name]["command_topic"], payload)

        for name, state in [
            ("Blackout", "ON"),
            ("Blackout", "OFF"),
            ("Master", "50"),
            ("Scene", "Warm"),
            ("Playlist", "evening"),
        ]:
            send(name, state)
            has(name, state)
        has("Current", "0.02")
        has("Chips offline", "0")
        has("Console", "OFF")
        console.sendto(art_dmx(1, bytes([8, 8, 8])), ("127.0.0.1", ARTNET))
        has("Console", "ON")
        send("Stop the show", "PRESS")
        send("Release to the console", "PRESS")
        until(lambda: node.lit() == bytes([4, 4, 4]))
        has("Scene", "None")
        has("Playlist", "None")


def retained():
    with Watcher() as newcomer:
        return {topic for topic, _ in newcomer.heard if topic != "ready"}


def test_nothing_is_left_behind_and_a_birth_brings_everything_again(watcher):
    def is_removed(light):
        stub = json.dumps({light["state_topic"].split("/")[-2]: {"platform": "light"}})
        was_told = any(stub[1:-1].replace(" ", "") in one for one in watcher.all("/config"))
        is_omitted = not {light["name"], None} & set(watcher.entities())
        return was_told and is_omitted and light["state_topic"] not in retained()

    with board(watcher, MQTT + strips(2, 1) + ZONES) as node:
        before = watcher.entities()
        edit(node, lambda config: config["zone"][0].update(name="new"))
        until(lambda: is_removed(before["Left ü"]) and "new" in watcher.entities())
        count = len(watcher.all("/config"))
        watcher.send("homeassistant/status", "online")
        until(lambda: len(watcher.all("/config")) > count)
    until(lambda: watcher.last("availability") == "offline")
    with board(watcher, MQTT + strips(2, 1)) as node:
        until(lambda: is_removed(before["right"]))
        edit(node, lambda config: config["mqtt"].update(topic="yard", home_assistant=False))
        until(lambda: retained() == {"roof/availability", "yard/availability", "yard/state"})


def test_a_zone_that_goes_while_home_assistant_is_down_is_removed_when_that_is_back(watcher):
    with board(watcher, MQTT + strips(2, 1) + ZONES) as node:
        watcher.send("homeassistant/status", "offline")
        watcher.result_of("roof/command", {"type": "release"})
        edit(node, lambda config: config["zone"][1].update(name="new"))
        until(lambda: "new" in watcher.last("roof/state"))
        assert "right" in watcher.entities()
        watcher.send("homeassistant/status", "online")
        until(lambda: "new" in watcher.entities() and "right" not in watcher.entities())


def test_a_light_that_went_off_before_an_edit_comes_back_to_its_console(watcher, console):
    with board(watcher, MQTT + strips(1, 1)) as node:
        topic = watcher.entities()["c0"]["command_topic"]
        watcher.result_of(topic, {"state": "OFF"})
        edit(node, lambda config: config["mqtt"].update(group_topic="other"))
        until(lambda: watcher.all("availability") == ["online", "offline", "online"])
        console.sendto(art_dmx(1, bytes([8, 8, 8])), ("127.0.0.1", ARTNET))
        until(lambda: watcher.json("roof/state")["console"])
        watcher.send(topic, {"state": "ON"})
        until(lambda: node.lit() == bytes([8, 8, 8]))


def test_the_will_of_another_board_with_the_same_topic_is_corrected_and_warned_of(watcher):
    with board(watcher, MQTT + strips(1, 1)) as node:
        watcher.send("roof/availability", "offline", retain=True)
        until(lambda: watcher.all("availability") == ["online", "offline", "online"])
        assert "give each its own" in str(node.request("status")["warnings"])


def test_fifty_servers_obey_one_group_command(watcher):
    quiet = "artnet.enabled = false\nsacn.enabled = false\nddp.enabled = false\n" + strips(1, 9)
    with ExitStack() as stack:
        nodes = []
        for number in range(1, 51):
            config = f'http.listen = "127.0.1.{number}:8080"\n{quiet}'
            config += MQTT.replace("roof", f"board/{number}")
            nodes.append(stack.enter_context(server(config, address=f"127.0.1.{number}")))
        until(lambda: watcher.all("availability").count("online") == 50)

        results = []
        watcher.client.message_callback_add("+/+/result", lambda *_: results.append(time.time()))
        sent = time.time()
        watcher.send("lumabus/all/command", {"type": "manual", "color": [9]})
        until(lambda: len(results) == 50)
        first, last = (1000 * (moment - sent) for moment in (results[0], results[-1]))
        print(f"\nThe 50 answered from {first:.1f} to {last:.1f} ms after the command was sent.")
        until(lambda: all(node.lit() == bytes([9] * 27) for node in nodes))

        watcher.send("lumabus/all/command", {"type": "capture_scene", "scene": "s"})
        watcher.send("lumabus/all/command", {"type": "release"})
        until(lambda: len(results) == 150)
        at = datetime.now(UTC) + timedelta(seconds=3)
        lit = {}

        def note(_, __, message):
            if json.loads(message.payload)["scene"] == "s":
                lit.setdefault(message.topic, time.time() - at.timestamp())

        watcher.client.message_callback_add("+/+/state", note)
        recall = {"type": "recall_scene", "scene": "s", "at": at.isoformat()}
        watcher.send("lumabus/all/command", recall)
        until(lambda: len(lit) == 50)
        assert min(lit.values()) >= 0
