// One panel for each device, made only from what the state tells of it.

import { find, make, redraw } from "./dom.js";

/** @typedef {import("./api.js").Json} Json */

/** @param {Json} value */
function makeRow({ name, meaning, writable }) {
  const field = /** @type {HTMLInputElement} */ (make("input", ""));
  field.name = name;
  field.readOnly = !writable;
  field.tabIndex = writable ? 0 : -1;
  const row = make("label", "value", make("code", "", name), field, make("span", "", meaning));
  row.title = meaning;
  return row;
}

/** @param {Json} device */
function makePanel(device) {
  const text = make("pre", "device-text");
  if (device.text) text.id = device.text.name;
  const grows = device.text || device.values.length > 4;
  return make("section", grows ? "grow" : "",
              make("h2", "", device.name, make("span", ""), make("div", "buttons")),
              make("p", "settings"),
              make("div", "values", ...device.values.map(makeRow)), ...(device.text ? [text] : []));
}

/**
 * @param {Element} panel
 * @param {Json} device
 */
function update(panel, device) {
  const [buttons, settings] = panel.querySelectorAll(".buttons, .settings");
  const words = Object.entries(device.settings).map((setting) => setting.join(" ")).join(" · ");
  redraw(settings, words, () => [words]);
  redraw(buttons, device.buttons, () => device.buttons.map((/** @type {Json} */ { label, command }) => {
    const button = make("button", "", label);
    button.dataset.command = command;
    return button;
  }));
  panel.querySelectorAll("input").forEach((field, index) => {
    // What is being typed must not be overwritten.
    if (field.readOnly || field !== document.activeElement) field.value = device.values[index].value;
  });
  const text = panel.querySelector("pre");
  const tear = `${"- ".repeat(24)}\n`;
  if (text && redraw(text, device.text, () => [device.text.content.replace(/\f/g, tear)])) {
    text.scrollTop = text.scrollHeight;
  }
}

/** @param {Json[]} devices */
export function showDevices(devices) {
  const layout = devices.map(({ name, values }) => [name, values.map((/** @type {Json} */ value) => value.name)]);
  redraw(find("#devices"), layout, () => devices.map(makePanel));
  devices.forEach((device, index) => update(find("#devices").children[index], device));
}
