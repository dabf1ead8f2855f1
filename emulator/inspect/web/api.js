// Requests to the emulator. What the user does becomes a console command.

import { find } from "./dom.js";

/** @typedef {Record<string, any>} Json  The fields are listed in docs/watching/http-api.md. */

const TOAST_MS = 6000;
const token = new URLSearchParams(location.search).get("token") || "";
let toastTimer = 0;

/** What the user has chosen to look at. The stream of states depends on it. */
export const choice = { plc: "", area: "MB", block: "" };

/**
 * @param {string} path
 * @param {Record<string, string>} parameters
 */
export const urlOf = (path, parameters = {}) =>
  `/v1/${path}?${new URLSearchParams({ token, plc: choice.plc, ...parameters })}`;

/** @param {string} text */
export function toast(text) {
  find("#toast").textContent = text.trim();
  find("#toast").hidden = false;
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => { find("#toast").hidden = true; }, TOAST_MS);
}

/**
 * Gives null after it has shown a failure.
 * @param {string} url
 * @param {RequestInit} options
 * @returns {Promise<Json | null>}
 */
export async function request(url, options = {}) {
  try {
    const answer = await (await fetch(url, options)).json();
    if (answer.ok !== false) return answer;
    toast(answer.error || answer.text);
  } catch (error) {
    toast("The emulator does not answer.");
  }
  return null;
}

/**
 * @param {string} command
 * @param {boolean} isForPlc
 */
export function execute(command, isForPlc = true) {
  const body = choice.plc && isForPlc ? `${command} plc=${JSON.stringify(choice.plc)}` : command;
  return request(urlOf("command"), { method: "POST", body });
}
