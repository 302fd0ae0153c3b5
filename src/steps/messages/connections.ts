import { abortable } from "../../base/abort.js";
import { now } from "../../base/clock.js";
import { Failure, Mismatch } from "../../base/problems/failure.js";
import { choiceHint } from "../../base/problems/nearest.js";
import { quote, showTime } from "../../base/words.js";
import { urlOf } from "../../http/address.js";
import { bodyOf } from "../../http/body.js";
import { deadlineAfter } from "../../http/messages/changes.js";
import type { MessageConnection, OnOpen } from "../../http/messages/connection.js";
import type { Response } from "../../http/response.js";
import { exchangeOf } from "../../runner/results/exchange.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import { lineFor, receive, refuseRetries, Search, WAIT_LONGER, type Where } from "./receiving.js";

const DEFAULT = "default";

/** A scenario's streams and WebSockets, by name, and what its steps do with them. */
export class Connections {
  private name = DEFAULT;
  private readonly named = new Map<string, MessageConnection>();

  private constructor(private readonly scenario: Scenario) {}

  static of(scenario: Scenario): Connections {
    const known = scenario.state.get(Connections);
    if (known instanceof Connections) return known;
    const connections = new Connections(scenario);
    scenario.state.set(Connections, connections);
    scenario.onEnd(() => Promise.all([...connections.named.values()].map((each) => each.close())));
    return connections;
  }

  use(name: string): void {
    if (!name) throw new Failure("A connection needs a name", { hint: 'Name it, as in: * Use connection "ann"' });
    if (name !== this.name) this.forgetMessage();
    this.name = name;
  }

  async openStream(method: string, url: string): Promise<void> {
    const { http } = this.scenario;
    if (/^\s*wss?:/i.test(url)) {
      throw new Failure(`${quote(url)} is the address of a WebSocket, and not of a stream`, {
        hint: `Write: * Open WebSocket ${quote(url)}`,
      });
    }
    const { streamOpener } = await import("../../http/messages/stream.js");
    http.next.opener = streamOpener((await http.client()).maxResponseSize, this.keeper());
    await http.send(method, url);
  }

  async openRefusedWebSocket(url: string): Promise<void> {
    // Later steps must not read an earlier connection in its place.
    await this.named.get(this.name)?.close();
    this.named.delete(this.name);
    if ((await this.shakeHands(url)).status !== 101) return;
    throw new Mismatch("The server accepted the WebSocket, but a refusal was expected", {
      hint: 'Some servers accept, and then close. For those, use "Open WebSocket" and then "Receive close with code".',
    });
  }

  private async shakeHands(url: string, subprotocols?: string): Promise<Response> {
    const { http } = this.scenario;
    const { SUBPROTOCOLS, webSocketOpener } = await import("../../http/messages/websocket.js");
    if (http.next.build([]).body) {
      throw new Failure("A WebSocket cannot be opened with a body", {
        hint: 'Open it first, and then use "Send message".',
      });
    }
    if (subprotocols !== undefined) http.next.setHeader(SUBPROTOCOLS, subprotocols);
    http.next.opener = webSocketOpener((await http.client()).maxResponseSize, this.keeper());
    return http.send("GET", url.replace(/^\s*ws(s?):/i, "http$1:"));
  }

  async openWebSocket(url: string, subprotocols?: string): Promise<void> {
    const { status, reason } = await this.shakeHands(url, subprotocols);
    if (status === 101) return;
    const hint =
      status === 401 || status === 403
        ? 'Check the sign-in. Some servers also want a header, as in: * With header "Origin": "https://example.com"\n' +
          'If it should be refused, write "expecting a refusal" after the address, and check the status below.'
        : status >= 300 && status < 400
          ? "Use the address that it redirects to, or set follow_redirects = true."
          : "Check that this address is a WebSocket's, and that any proxy on the way lets WebSockets through.";
    throw new Mismatch(`The server refused the WebSocket: it answered ${status} ${reason}`.trim(), { hint });
  }

  async send(text: string): Promise<void> {
    const { scenario } = this;
    scenario.run.secrets.learn(text, "request");
    const connection = this.current();
    const { wire, request } = connection;
    if (!wire.send) {
      throw new Failure("A message cannot be sent on a stream, which only goes one way", {
        hint: 'Send it with a "Request" step, which leaves the stream open, or use "Open WebSocket".',
      });
    }
    const refuse = (cause: string, hint: string): Failure =>
      new Failure(`The message cannot be sent: ${cause}`, { hint });
    const { timeout } = await scenario.http.client();
    if (connection.ending) throw refuse(connection.ending.cause, connection.ending.hint);
    this.forgetMessage();
    connection.restartClock();
    const late = timeout ? AbortSignal.timeout(Math.ceil(timeout)) : undefined;
    const written = abortable(wire.send(text), scenario.signal);
    const sent = await (late ? abortable(written, late) : written).catch((error) => {
      if (error !== late?.reason) throw error;
      throw refuse(`the server did not take it within ${showTime(timeout)}`, "Look at the server's log.");
    });
    if (!sent) {
      const { cause = "the connection is closed", hint = "Open it again first." } = this.current().ending ?? {};
      throw refuse(cause, hint);
    }
    scenario.log.record?.({ ...exchangeOf({ ...request, body: bodyOf(text) }), kind: "sent message" });
    if (await scenario.settings.flag("report_request"))
      scenario.print(`> (sent to ${urlOf(request.address)})\n${text}`);
  }

  /** Messages that do not fit are passed over for good. */
  async receive(where?: Where): Promise<void> {
    const connection = this.current();
    const search = await Search.start(this.scenario, where);
    const wanted = `No message${search.condition} came`;
    await receive(this.scenario, async (timeout) => {
      for (const deadline = deadlineAfter(timeout); ; ) {
        const message = connection.take();
        if (message && (await search.fits(message))) {
          search.record(message);
          return message;
        }
        if (message) continue;
        const { ending } = connection;
        if (ending) throw search.failure(`${wanted}: ${ending.cause}`, "message", ending.hint, earlier(connection));
        // A server that never pauses must not keep the step waiting past its time.
        if (now() < deadline && (await this.anythingOn(connection, deadline))) continue;
        throw search.failure(`${wanted} within ${showTime(timeout)}`, "message", WAIT_LONGER, earlier(connection));
      }
    });
  }

  async receiveAll(): Promise<void> {
    const { scenario } = this;
    const connection = this.current();
    refuseRetries(scenario, "Receive all messages");
    await receive(scenario, async (timeout) => {
      await connection.changes.until(() => !!connection.ending, deadlineAfter(timeout), scenario.signal);
      const { ending } = connection;
      if (ending?.by === "server") return connection.takeAll();
      const [message, hint] = ending
        ? [`Not all messages came: ${ending.cause}`, ending.hint]
        : [
            `The server did not end the connection within ${showTime(timeout)}`,
            `If it never ends it, use "Receive message" for each one. ${WAIT_LONGER}`,
          ];
      throw (await this.unread(connection)).failure(message, "message", hint, earlier(connection));
    });
  }

  async receiveNone(duration: number): Promise<void> {
    const { scenario } = this;
    const connection = this.current();
    refuseRetries(scenario, "Receive no message");
    await this.anythingOn(connection, now() + duration);
    if (connection.unread) {
      const hint = "Messages wait from the moment of opening. If these are as they should be, receive them first.";
      const message = `A message came, but none was expected for ${showTime(duration)}`;
      throw (await this.unread(connection)).failure(message, "message", hint, []);
    }
    const { ending } = connection;
    if (!ending) return;
    const message = `No message could have come for all of ${showTime(duration)}: ${ending.cause}`;
    if (ending.by !== "server") throw new Failure(message, { hint: ending.hint });
    scenario.warn(message, 'If it should end here, use "Receive all messages", and check that the list is empty.');
  }

  /** Unread messages stay for later steps. */
  async receiveClose(typed: string): Promise<void> {
    const { scenario } = this;
    const connection = this.current();
    if (!/^[1-4]\d{3}$/.test(typed))
      throw new Failure(`${quote(typed)} is not a close code`, { hint: "Write a number from 1000 to 4999." });
    if (!connection.wire.send)
      throw new Failure("A stream has no close code", { hint: 'To wait for its end, use "Receive all messages".' });
    refuseRetries(scenario, "Receive close");
    await receive(scenario, async (timeout) => {
      await connection.changes.until(() => !!connection.ending, deadlineAfter(timeout), scenario.signal);
      const { ending } = connection;
      if (ending?.close?.code === Number(typed)) return connection.takeClose(ending);
      const why = ending ? `: ${ending.cause}` : ` within ${showTime(timeout)}`;
      const hint = ending?.close ? "Check the code in your API's docs." : (ending?.hint ?? WAIT_LONGER);
      const search = await this.unread(connection);
      throw search.failure(`No close with code ${typed} came${why}`, "message", hint, earlier(connection));
    });
  }

  async close(): Promise<void> {
    const connection = this.current();
    const { wire, ending } = connection;
    if (wire.send && ending?.by === "fault")
      this.scenario.warn(`The WebSocket had already ended: ${ending.cause}`, ending.hint);
    await connection.close();
  }

  private current(): MessageConnection {
    const { name, named } = this;
    const connection = named.get(name);
    if (connection) return connection;
    const open =
      'Open one first, as in: * Open WebSocket "/chat", or: * Open stream "GET" "/events"\n' +
      'For a webhook or another call to a mock, use "Receive request on".';
    throw new Failure(
      name === DEFAULT && !named.size ? "No connection is open" : `No connection is named ${quote(name)}`,
      {
        hint: named.size
          ? `${choiceHint(name, [...named.keys()])} "Use connection" goes above the step that opens it.`
          : open,
      },
    );
  }

  /** A new connection takes the place of the one that had its name. */
  private keeper(): OnOpen {
    const { name, named } = this;
    return (connection) => {
      const closing = named.get(name)?.close();
      if (closing) this.scenario.onEnd(() => closing);
      named.set(name, connection);
    };
  }

  private anythingOn(connection: MessageConnection, deadline: number): Promise<boolean> {
    return connection.changes.until(() => connection.unread > 0 || !!connection.ending, deadline, this.scenario.signal);
  }

  private async unread(connection: MessageConnection): Promise<Search> {
    const search = await Search.start(this.scenario);
    for (let message = connection.take(); message; message = connection.take()) search.note(message);
    return search;
  }

  /** A check that follows is meant for a new message, and must not pass on the one before. */
  private forgetMessage(): void {
    const { http } = this.scenario;
    if (http.last?.kind === "message") http.last = undefined;
    http.absentHint = 'Put "* Receive message" above this step, or a "Request".';
  }
}

function earlier({ lastTaken }: MessageConnection): string[] {
  return lastTaken ? ["The last message that an earlier step received was:", lineFor(lastTaken)] : [];
}
