import { call, Problem } from "../server/api.js";
import { state, update } from "../state.js";
import { editDraft } from "./config.js";
import { reveal } from "./reveal.js";
import { faultInFormWords } from "./wording.js";

/** @param {Api.Config["mqtt"]} change */
export const amendMqtt = (change) => editDraft(({ mqtt }) => Object.assign(mqtt, change));

export const openMqttSettings = () =>
  reveal("setup/settings", null, () => document.getElementById("mqtt"));

/** It says nothing of settings that have been edited since. */
export function currentMqttTest() {
  const { mqttTest, config } = state;
  return mqttTest?.settings === JSON.stringify(config?.draft.mqtt) ? mqttTest : null;
}

export async function testMqtt() {
  const table = state.config?.draft.mqtt;
  const test = { settings: JSON.stringify(table) };
  update({ mqttTest: test });
  /** @type {Api.MqttTest} */
  const outcome = await call("POST", "mqtt/test", table).catch((error) => {
    const { faults, message } = Problem.from(error);
    const [fault] = faults.map(faultInFormWords);
    return { connected: false, error: fault ? `${fault.cause}; ${fault.remedy}` : message };
  });
  if (state.mqttTest === test) update({ mqttTest: { ...test, outcome } });
}

/**
 * One that is connected may have an error too, for something that the broker has refused.
 * @param {Api.Mqtt | null | undefined} mqtt
 */
export const isUnreachable = (mqtt) => Boolean(mqtt?.error) && mqtt?.state !== "connected";
