import { RequestDraft } from "../../http/request.js";
import type { BoundStep } from "../plan/bind.js";
import type { StepDefinition } from "../registry/definitions.js";
import type { NotStored } from "../scenario/not-stored.js";
import type { Scenario } from "../scenario/scenario.js";

/**
 * What else teardown leaves out once it has skipped a step. A DELETE without the query or the header that narrows it
 * could remove too much, and the checks under a skipped request would judge the response before it.
 */
export class SkippedRequests {
  /** A With step of the next request was skipped. */
  private next: NotStored | undefined;
  /** The Use steps that were skipped, which hold for all later requests. */
  private readonly lasting = new Map<StepDefinition, NotStored>();

  constructor(private readonly scenario: Scenario) {}

  skipped({ definition, concept }: BoundStep, reason: NotStored): void {
    for (const inner of concept?.steps ?? []) this.skipped(inner, reason);
    if (!definition) return;
    const { kind, origin, key = "" } = definition;
    if (kind === "send" || (kind === "other" && origin === "project")) this.dropRequest(reason);
    else if (kind === "prepare" || (kind === "other" && origin !== "built-in")) this.next = reason;
    else if (origin === "built-in" && key.startsWith("Use ")) this.lasting.set(definition, reason);
  }

  ran(definition: StepDefinition): void {
    // Another header does not stand in for the one that was skipped.
    if (this.lasting.size && !definition.key?.startsWith("Use header")) this.lasting.delete(definition);
  }

  /** Throws if the request that is about to go out lacks a part. */
  beforeSend(): void {
    const reason = this.next ?? (this.lasting.size ? [...this.lasting.values()][0] : undefined);
    if (!reason) return;
    this.dropRequest(reason);
    throw reason;
  }

  private dropRequest(reason: NotStored): void {
    const { scenario } = this;
    this.next = undefined;
    scenario.http.next = new RequestDraft();
    scenario.http.last = undefined;
    scenario.skippedRequest = reason;
  }
}
