import { Failure } from "../base/problems/failure.js";
import { basicAuthorization } from "../http/auth/credentials.js";
import { checkClient } from "../http/client.js";
import { Cookies } from "../http/cookies.js";
import { checkedHeader, type Header, overlay } from "../http/headers.js";
import { Response } from "../http/response.js";
import type { StepOptions } from "../runner/registry/definitions.js";
import type { Definer } from "../runner/registry/library.js";
import { exchangeOf } from "../runner/results/exchange.js";
import { CSRF } from "../runner/scenario/csrf.js";
import type { Scenario } from "../runner/scenario/scenario.js";

function sending(help: string, example: string): StepOptions {
  return { group: "Sending", help, example, kind: "send" };
}

function lasting(help: string, example: string): StepOptions {
  return { group: "For the rest of the scenario", help, example, kind: "local" };
}

export function useHeader({ http }: Scenario, header: Header): void {
  http.headers = overlay(http.headers, [header]);
}

export function useClient(scenario: Scenario, name: string): void {
  checkClient(name, scenario.settings);
  scenario.http.clientName = name;
}

export function useHttpSession({ http, spec }: Scenario, name: string): void {
  http.cookies = spec.jars.get(name) ?? new Cookies();
  spec.jars.set(name, http.cookies);
}

export function sendSteps({ step }: Definer): void {
  step(
    "Request <method> <url>",
    sending(
      "Sends a request. An address such as /users goes after base_url. A status such as 404 does not by itself fail this step, so check the status under it.",
      '* Request "GET" "/users/7"',
    ),
    function (method, url) {
      return this.http.send(method, url);
    },
  );
  step(
    "Simulate response body: <value>",
    sending(
      "Makes up a response with this body, and sends nothing. Use it to try checks out.",
      '* Simulate response body: "[1, 2, 3]"',
    ),
    function (value) {
      this.run.secrets.learn(value);
      this.http.last = Response.simulated(value, this.http.last);
      this.log.record?.(exchangeOf(undefined, this.http.last));
    },
  );
  step(
    "Record response as <name>",
    {
      ...sending(
        "Keeps the response under a name. After later requests, you can still read it with ${response[name].path[…]}.",
        '* Record response as "user"',
      ),
      kind: "save",
    },
    function (name) {
      if (!this.dryRun) this.http.recorded.set(name, this.response);
    },
  );
  step(
    "Clear response cache",
    {
      ...sending("Forgets the responses that were kept because the setting cache_get is on.", "* Clear response cache"),
      kind: "other",
    },
    function () {
      this.run.network.cache.clear();
    },
  );

  step(
    "Use header <name>: <value>",
    lasting("Adds a header to every later request.", '* Use header "Accept-Language": "en"'),
    function (name, value) {
      useHeader(this, checkedHeader(name, value));
    },
  );
  step(
    "Use bearer token <token>",
    lasting("Sends a token in the Authorization header.", '* Use bearer token "${api_token}"'),
    function (token) {
      if (!token.trim())
        throw new Failure("The token is empty", { hint: "Check the step or property that it comes from." });
      this.mask(token);
      useHeader(this, checkedHeader("Authorization", `Bearer ${token}`));
    },
  );
  step(
    "Use basic authentication <user>: <password>",
    lasting(
      "Sends a user name and password in the Authorization header.",
      '* Use basic authentication "ann": "${password}"',
    ),
    function (user, password) {
      useHeader(this, basicAuthorization(`${user}:${password}`, this.run.secrets));
    },
  );
  step(
    "Use client <name>",
    lasting(
      "Switches to another API or user. Its address, headers and sign-in come from the settings that start with client.NAME.",
      '* Use client "shop"',
    ),
    function (name) {
      useClient(this, name.trim());
    },
  );
  step(
    "Use HTTP session <name>",
    lasting("Switches to a named set of cookies, which later scenarios can use too.", '* Use HTTP session "ann"'),
    function (name) {
      useHttpSession(this, name.trim());
    },
  );
  step(
    "Response CSRF header <name>",
    lasting(
      "Says in which header the server gives its CSRF value. specrun keeps that value for later requests.",
      '* Response CSRF header "X-CSRF-Token"',
    ),
    function (name) {
      this.store(CSRF.response, checkedHeader(name, "")[0]);
    },
  );
  step(
    "Request CSRF header <name>",
    lasting("Says in which header later requests send the CSRF value back.", '* Request CSRF header "X-CSRF-Token"'),
    function (name) {
      this.store(CSRF.request, checkedHeader(name, "")[0]);
    },
  );
}
