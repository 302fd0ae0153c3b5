import { now } from "../../base/clock.js";
import { Failure } from "../../base/problems/failure.js";
import { count, quote, showTime } from "../../base/words.js";
import { deadlineAfter } from "../../http/messages/changes.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import { receive, refuseRetries, Search, WAIT_LONGER, type Where } from "../../steps/messages/receiving.js";
import { type Answer, parseStatus, routeOf } from "./answers.js";
import { findMock, mockNamed, mocksIn } from "./known.js";
import { type Arrival, Mock } from "./mock.js";

/** A mock that is declared in properties, or that the scenario has started, is running already. */
export async function startMock(scenario: Scenario, name: string): Promise<void> {
  if (!/^[^[\]{}]+$/.test(name))
    throw new Failure(`${quote(name)} cannot be a mock's name`, { hint: 'Use a word, as in: * Start mock "bank"' });
  if (findMock(scenario, name)) return;
  const mock = new Mock((await scenario.http.client()).maxResponseSize);
  await mock.listen();
  scenario.onEnd(() => mock.close());
  mocksIn(scenario.state).set(name, mock);
}

/** What one scenario tells a mock, and receives from it. Other scenarios may share the mock. */
export class ScenarioMock {
  private readonly answers: Answer[] = [];
  private expectedNone = false;

  private constructor(
    private readonly scenario: Scenario,
    private readonly name: string,
    private readonly mock: Mock,
  ) {}

  static of(scenario: Scenario, name: string): ScenarioMock {
    const mock = mockNamed(scenario, name);
    const known = scenario.state.get(mock);
    if (known instanceof ScenarioMock) return known;
    const made = new ScenarioMock(scenario, name, mock);
    scenario.state.set(mock, made);
    return made;
  }

  /** With no status, the connection is dropped. */
  async tell(method: string, path: string, told: { status?: string; body?: string; times?: number }): Promise<void> {
    const status = told.status === undefined ? undefined : parseStatus(told.status);
    const answer: Answer = { ...told, ...routeOf(method, path), status, headers: [], delay: 0, used: 0 };
    if (!this.answers.length) await this.takeTurn();
    this.answers.push(answer);
    this.scenario.run.network.cache.clear();
    this.scenario.log.afterSteps(async (passed) => passed && this.warnIfUnused(answer));
  }

  /** The answer that a step about a header or a delay is for. */
  lastAnswer(): Answer {
    const answer = this.answers.at(-1);
    if (answer) return answer;
    throw new Failure(`The mock ${quote(this.name)} has not been given an answer in this scenario`, {
      hint: `Put one above this step, as in: * Mock ${quote(this.name)} answers "GET" "/rates" with "200"`,
    });
  }

  /** Requests come in no set order, so those that do not fit stay for later steps. */
  async receive(where?: Where): Promise<void> {
    const { mock, scenario } = this;
    const search = await Search.start(scenario, where);
    const wanted = `No request${search.condition} came to the mock ${quote(this.name)}`;
    const seen = new WeakSet<Arrival>();
    await receive(scenario, async (timeout) => {
      for (const deadline = deadlineAfter(timeout); ; ) {
        for (const arrival of this.unread().filter((each) => !seen.has(each))) {
          seen.add(arrival);
          if (!arrival.request) {
            mock.remove(arrival);
            throw this.unreadable(arrival.fault);
          }
          // Another scenario may take it while we look.
          if (!(await search.fits(arrival.request)) || !mock.arrivals.has(arrival)) continue;
          mock.remove(arrival);
          return arrival.request;
        }
        const isNew = (): boolean => this.unread().some((each) => !seen.has(each));
        if (now() < deadline && (await mock.changes.until(isNew, deadline, scenario.signal))) continue;
        const hint = `Check that the API was given the mock's address, ${mock.url}, and can reach it. ${WAIT_LONGER}`;
        throw search.failure(`${wanted} within ${showTime(timeout)}`, "request", hint, []);
      }
    });
  }

  async receiveNone(duration: number): Promise<void> {
    const { mock, scenario } = this;
    refuseRetries(scenario, "Receive no request");
    this.expectedNone = true;
    if (!(await mock.changes.until(() => this.unread().length > 0, now() + duration, scenario.signal))) return;
    const search = await Search.start(scenario);
    for (const { request, fault } of this.unread()) {
      if (!request) throw this.unreadable(fault);
      search.note(request);
    }
    const message = `A request came to the mock ${quote(this.name)}, but none was expected for ${showTime(duration)}`;
    const hint = "Requests wait from the scenario's start. If these are as they should be, receive them first.";
    throw search.failure(message, "request", hint, []);
  }

  /** What came before the scenario started belongs to another, and must not pass for this one's. */
  private mine(): Arrival[] {
    const { startedAt } = this.scenario;
    return [...this.mock.arrivals].filter(({ at, owner = this }) => at >= startedAt && owner === this);
  }

  private unread(): Arrival[] {
    const { lost } = this.mock;
    if (!lost || lost.at < this.scenario.startedAt) return this.mine();
    throw new Failure(`More waits to be read on the mock ${quote(this.name)} than the limit of ${lost.limit}`, {
      hint: "Have the API send less, or receive the requests sooner.",
    });
  }

  private unreadable(fault: string): Failure {
    return new Failure(`The mock ${quote(this.name)} could not read a request: ${fault}`, {
      hint: `Look at the log of the API that sent it. The mock's address is ${this.mock.url}.`,
    });
  }

  /** A mock cannot tell which scenario a request is for, so those that run side by side give it answers in turn. */
  private async takeTurn(): Promise<void> {
    const { mock, scenario } = this;
    const { timeout } = await scenario.http.client();
    for (let { told } = mock; told; { told } = mock) {
      if (await mock.changes.until(() => mock.told !== told, deadlineAfter(timeout), scenario.signal)) continue;
      throw new Failure(`Another scenario kept the mock ${quote(this.name)} for longer than ${showTime(timeout)}`, {
        hint: 'Give the specs that use it the tag "serial", so that each runs alone.',
      });
    }
    mock.told = { owner: this, answers: this.answers };
    scenario.onEnd(() => {
      mock.told = undefined;
      mock.changes.notify();
    });
  }

  /** With a mistyped path, or an API that calls elsewhere, a scenario may pass without the answer that it is about. */
  private warnIfUnused(answer: Answer): void {
    const { used, times = 0 } = answer;
    if (used && used < times) {
      this.scenario.warn(
        `The mock ${quote(this.name)} had this answer for ${times} requests, but got only ${count(used, "request")}`,
        'The API may not have tried again. If it is slow to, wait with "Receive request". If any number will do, leave out "for the next".',
      );
      return;
    }
    const strays = this.mine().flatMap(({ owner, request }) => (!owner && request ? request : []));
    const idle = !this.expectedNone && answer === this.answers[0] && !this.answers.some(({ used }) => used);
    const replaced = this.answers.some(
      ({ method, path, used }) => used && method === answer.method && path === answer.path,
    );
    if (answer.used || replaced || !(strays.length || idle)) return;
    const [stray] = strays;
    this.scenario.warn(
      `The mock ${quote(this.name)} never gave this answer: no request came for ${answer.method} ${answer.path}`,
      stray
        ? `Check the method and the path. It did get ${stray.request?.method} ${stray.request?.address.target}.`
        : `Check that the API was given the mock's address. If no request should come, say so with "Receive no request".`,
    );
  }
}
