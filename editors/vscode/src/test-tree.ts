import * as vscode from "vscode";
import type { SpecNode, TestChanges, TestNode } from "../../../src/app/editor/protocol.js";
import type { Server } from "./server.js";

const GROUP = "folder:";

export function childrenOf({ children }: Pick<vscode.TestItem, "children">): vscode.TestItem[] {
  return [...children].map(([, child]) => child);
}

export function leavesOf(item: vscode.TestItem): vscode.TestItem[] {
  return item.children.size ? childrenOf(item).flatMap(leavesOf) : [item];
}

export function isGroup(item: vscode.TestItem): boolean {
  return item.id.startsWith(GROUP);
}

/** The Testing view's tree: folders, specs, scenarios and rows. */
export class TestTree implements vscode.Disposable {
  readonly controller = vscode.tests.createTestController("specrun", "specrun");
  /** By id, with the folder of each one's project. */
  readonly specs = new Map<string, { item: vscode.TestItem; root: string }>();
  environments: string[] = [];
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly subscriptions: vscode.Disposable[];
  private latest: Promise<void> = Promise.resolve();
  /** A server that has just started does not know what the tree holds. */
  private isNewServer = true;

  constructor(private readonly server: Server) {
    this.controller.refreshHandler = () => server.restart();
    this.subscriptions = [
      this.controller,
      server.onDidChangeTests(() => this.refresh()),
      server.onDidStart(() => {
        this.latest = this.latest.then(() => {
          this.isNewServer = true;
        });
        return this.refresh();
      }),
    ];
  }

  /** Resolves once the tree is up to date. */
  refresh(): Promise<void> {
    const none: TestChanges = { changed: [], removed: [], environments: [] };
    this.latest = this.latest
      .then(async () =>
        this.apply(
          this.server.isCurrent ? await this.server.request("specrun/tests", { all: this.isNewServer }) : none,
        ),
      )
      // The server has stopped, and the next one is asked when it starts.
      .catch(() => {});
    return this.latest;
  }

  roots(): vscode.TestItem[] {
    return childrenOf({ children: this.controller.items });
  }

  find(id: string): vscode.TestItem | undefined {
    const [address = "", inside] = id.split("#");
    const spec = this.specs.get(address)?.item;
    if (inside === undefined) return spec;
    const scenario = spec?.children.get(`${address}#${inside.split("/")[0]}`);
    return inside.includes("/") ? scenario?.children.get(id) : scenario;
  }

  specOf(uri: vscode.Uri): vscode.TestItem | undefined {
    return [...this.specs.values()].find(({ item }) => item.uri?.fsPath === uri.fsPath)?.item;
  }

  dispose(): void {
    for (const each of this.subscriptions) each.dispose();
  }

  private apply({ changed, removed, environments }: TestChanges): void {
    const told = new Set(changed.map(({ id }) => id));
    for (const id of this.isNewServer ? [...this.specs.keys()].filter((each) => !told.has(each)) : removed)
      this.remove(id);
    this.isNewServer = false;
    for (const node of changed) this.put(node);
    this.environments = environments;
    this.changed.fire();
  }

  private put(node: SpecNode): void {
    const { controller } = this;
    const groupId = node.group ? GROUP + node.group : undefined;
    if (this.specs.get(node.id)?.item.parent?.id !== groupId) this.remove(node.id);
    if (groupId && !controller.items.get(groupId)) controller.items.add(controller.createTestItem(groupId, node.group));
    const siblings = (groupId && controller.items.get(groupId)?.children) || controller.items;
    const uri = vscode.Uri.parse(node.id);
    const item = this.update(siblings.get(node.id), node, uri, uri.path);
    item.description = uri.path.split("/").at(-1);
    if (!siblings.get(node.id)) siblings.add(item);
    this.specs.set(node.id, { item, root: node.root });
  }

  /** An item is kept for as long as its id is, since runs and results hold on to it. */
  private update(old: vscode.TestItem | undefined, node: TestNode, uri: vscode.Uri, order: string): vscode.TestItem {
    const item = old ?? this.controller.createTestItem(node.id, node.label, uri);
    item.label = node.label;
    item.sortText = order;
    item.range = node.lines && new vscode.Range(node.lines[0], 0, node.lines[1], 0);
    item.tags = [...new Set(node.tags)].map((tag) => new vscode.TestTag(tag));
    item.children.replace(
      node.children.map((child, at) =>
        this.update(item.children.get(child.id), child, uri, String(at).padStart(7, "0")),
      ),
    );
    return item;
  }

  private remove(id: string): void {
    const parent = this.specs.get(id)?.item.parent;
    (parent?.children ?? this.controller.items).delete(id);
    if (parent && !parent.children.size) this.controller.items.delete(parent.id);
    this.specs.delete(id);
  }
}
