import * as vscode from "vscode";

const KEY = "environments";

/** The environment in the status bar. A choice is kept by VS Code and not in a file, so it reaches no colleague. */
export class Environment implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly item = vscode.window.createStatusBarItem("environment", vscode.StatusBarAlignment.Left);
  private readonly listener: vscode.Disposable;
  private known: readonly string[] = [];

  constructor(private readonly context: vscode.ExtensionContext) {
    this.item.name = "specrun environment";
    this.item.tooltip = "The environment that specrun's tests run in. Click to choose another.";
    this.item.command = "specrun.chooseEnvironment";
    this.listener = vscode.workspace.onDidChangeConfiguration(
      (change) => change.affectsConfiguration("specrun.environments") && this.set(undefined),
    );
  }

  /** As with --env. The setting counts until a choice is made. */
  get chosen(): string[] {
    return this.context.workspaceState.get(KEY) ?? vscode.workspace.getConfiguration("specrun").get(KEY, []);
  }

  offer(known: readonly string[], hasSpecs: boolean): void {
    this.known = known;
    this.item.text = `$(server-environment) specrun: ${this.chosen.join(", ") || "default"}`;
    if (hasSpecs) this.item.show();
    else this.item.hide();
  }

  async choose(): Promise<void> {
    const [current = "default"] = this.chosen;
    const choices = [...new Set(["default", ...this.known])].map((label) => ({
      label,
      description: label === current ? "in use" : undefined,
    }));
    const placeHolder = "To add one, create a file such as env/test/test.properties";
    const choice = await vscode.window.showQuickPick(choices, { title: "Run tests in this environment", placeHolder });
    if (choice) await this.set(choice.label === "default" ? [] : [choice.label]);
  }

  dispose(): void {
    this.item.dispose();
    this.listener.dispose();
  }

  private async set(names: string[] | undefined): Promise<void> {
    await this.context.workspaceState.update(KEY, names);
    this.changed.fire();
  }
}
