import { amendMqtt, currentMqttTest, isUnreachable, testMqtt } from "../actions/mqtt.js";
import { h } from "../lib/dom.js";
import { sentence, withFieldNames } from "../lib/field-names.js";
import { whole } from "../lib/format.js";
import { state } from "../state.js";
import { badge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { textField } from "../ui/field.js";
import { figures } from "../ui/figures.js";
import { notice } from "../ui/notice.js";
import { advanced } from "./advanced.js";
import { formFor } from "./form.js";

/** @typedef {Api.Mqtt | null | undefined} Running */

/**
 * @param {Api.Config} draft
 * @param {Running} running
 */
export function mqttCard({ mqtt }, running) {
  const form = formFor("mqtt");
  return card(
    {
      title: "MQTT",
      id: "mqtt",
      tabindex: -1,
      badges: stateBadge(running),
      about: "Takes commands from a broker, and appears in Home Assistant.",
    },
    running && facts(running),
    running?.error && notice("warn", sentence(running.error)),
    h(
      "div.fields",
      {},
      form.text("url", "Broker", {
        placeholder: "Off",
        hint: "Like `mqtt://broker`, or `mqtts://broker` for TLS.",
      }),
      form.text("username", "User name", { placeholder: "None" }),
      passwordFields(mqtt.password, running),
    ),
    h(
      "div.fields",
      {},
      form.text("topic", "Topic", { placeholder: "lumabus/HOSTNAME", hint: "This board's own." }),
      // Left empty it stays a key, or the usual group would be back.
      textField(
        form.labelling("group_topic", "Group topic", {
          placeholder: "None",
          hint: "Shared by boards that obey together.",
        }),
        mqtt.group_topic,
        (text) => amendMqtt({ group_topic: text.trim() }),
      ),
      form.flag("home_assistant", "Home Assistant"),
    ),
    advanced(
      form.text("ca_file", "CA file", {
        placeholder: "The system's",
        hint: "A PEM file on the board, from the config's folder.",
      }),
      form.text("discovery_prefix", "Discovery prefix", { placeholder: "homeassistant" }),
    ),
    connectionTest(mqtt, running),
  );
}

/** @param {Running} running */
function stateBadge(running) {
  if (!running) return badge("neutral", "Off");
  if (isUnreachable(running)) return badge("bad", "Not connected");
  return running.state === "connected" ? badge("good", "Connected") : badge("info", "Connecting");
}

/** @param {Api.Mqtt} running */
const facts = ({ url, topic, commands }) =>
  h(
    "div.facts",
    {},
    figures([
      ["Broker in use", url],
      ["Topic in use", topic],
      ["Commands taken", whole(commands)],
    ]),
  );

/**
 * The server never gives it back. Left out it stays, and an empty one removes it.
 * @param {string | null | undefined} password
 * @param {Running} running
 */
function passwordFields(password, running) {
  const isRemoved = password === "";
  // While MQTT is off, there is no telling whether one is stored.
  const kept = running?.has_password === false ? "None" : "Unchanged";
  return [
    textField(
      formFor("mqtt").labelling("password", "Password", {
        placeholder: isRemoved ? "To be removed" : kept,
      }),
      password,
      (text) => amendMqtt({ password: text || undefined }),
      { type: "password", autocomplete: "new-password" },
    ),
    running?.has_password &&
      h(
        "div.beside-field",
        {},
        button(isRemoved ? "Keep the password" : "Remove the password", () =>
          amendMqtt({ password: isRemoved ? undefined : "" }),
        ),
      ),
  ];
}

/**
 * @param {Api.Config["mqtt"]} mqtt
 * @param {Running} running
 */
function connectionTest({ url, password }, running) {
  const test = currentMqttTest();
  const isWaiting = test !== null && !test.outcome;
  const mayLackPassword =
    running?.has_password && password === undefined && url !== state.config?.saved.mqtt.url;
  const advice = mayLackPassword ? " To test another host, type the password again." : "";
  return [
    h(
      "div.row",
      {},
      button(isWaiting ? "Testing…" : "Test connection", () => isWaiting || testMqtt(), {
        disabled: !url,
        "aria-disabled": isWaiting,
      }),
    ),
    h(
      "div.passing",
      { role: "status" },
      test?.outcome &&
        (test.outcome.connected
          ? notice("good", "The broker accepts these settings.")
          : notice(
              "warn",
              `The test failed: ${withFieldNames(test.outcome.error ?? "")}.${advice}`,
            )),
    ),
  ];
}
