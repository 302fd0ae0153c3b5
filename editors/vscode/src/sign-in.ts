import * as vscode from "vscode";
import { COMMANDS, type Credentials, type ResponseRef } from "../../../src/app/editor/protocol.js";
import { applyEdits } from "./editing.js";
import type { Server } from "./server.js";

const BOX = { title: "Sign in", ignoreFocusOut: true };
const BASIC = { label: "With a user name and a password", description: "Basic authentication" };
const BEARER = { label: "With a token", description: "Bearer token" };

/** Adds a step that signs in above a refused request, and sends that again. */
export async function signIn(server: Server, ref: ResponseRef): Promise<void> {
  const credentials = await askForCredentials();
  if (!credentials) return;
  const { edits, request } = await server.request("specrun/signIn", { ...ref, ...credentials });
  await applyEdits(edits);
  await vscode.commands.executeCommand(COMMANDS.runToHere, request);
}

async function askForCredentials(): Promise<Credentials | undefined> {
  const kind = Object.assign(vscode.window.createQuickPick(), BOX, { items: [BASIC, BEARER] });
  const user = Object.assign(vscode.window.createInputBox(), BOX, { prompt: "The user name." });
  const secret = Object.assign(vscode.window.createInputBox(), BOX, { password: true });
  try {
    if (!(await accepted(kind, () => kind.selectedItems.length > 0))) return undefined;
    const isBasic = kind.selectedItems[0] === BASIC;
    if (isBasic && !(await accepted(user, () => true))) return undefined;
    secret.prompt = `The ${isBasic ? "password" : "token"}. It is kept in the file .env, and not in your spec.`;
    if (!(await accepted(secret, () => secret.value.trim() !== ""))) return undefined;
    // A token is often copied together with its header's first word.
    return isBasic
      ? { user: user.value, secret: secret.value }
      : { secret: secret.value.trim().replace(/^Bearer\s+/i, "") };
  } finally {
    for (const box of [kind, user, secret]) box.dispose();
  }
}

/** The box stays until the next takes its place. If it closed, the response view would take the focus from the next. */
function accepted(
  box: vscode.InputBox | vscode.QuickPick<vscode.QuickPickItem>,
  isFilled: () => boolean,
): Promise<boolean> {
  return new Promise((resolve) => {
    box.onDidAccept(() => isFilled() && resolve(true));
    box.onDidHide(() => resolve(false));
    box.show();
  });
}
