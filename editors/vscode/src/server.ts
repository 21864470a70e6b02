// Runs the language server and carries its commands and notifications.

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { middleware } from "./middleware";
import { schemeDocuments } from "./places";
import { messageOf, withoutLinks } from "./text";
import type { BriefSlice, Commands, DidSlice, Place, Question, Status } from "./wire";

/** The server is not running, and the user has been told what to do about it. */
export class ServerDown extends Error {}

/** Logs its failures instead of showing them: Server shows one that can be acted on. */
class QuietClient extends lsp.LanguageClient {
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

export class Server {
  readonly log = vscode.window.createOutputChannel("Scheme Slice");
  private readonly sliced = new vscode.EventEmitter<DidSlice>();
  private readonly picked = new vscode.EventEmitter<Place & Question>();
  private readonly acted = new vscode.EventEmitter<BriefSlice>();
  private readonly status = new vscode.EventEmitter<Status>();
  private readonly stopped = new vscode.EventEmitter<void>();
  readonly onDidSlice = this.sliced.event;
  /** Fires when the server accepts a pick, whether from a command or from a code action. */
  readonly onDidPick = this.picked.event;
  /** Fires with the slice that a code action has made. */
  readonly onDidAct = this.acted.event;
  readonly onStatus = this.status.event;
  /** Fires when the server has gone, and its slices with it. */
  readonly onDidStop = this.stopped.event;
  private client: Promise<lsp.LanguageClient | undefined> | undefined;

  constructor(private readonly extension: vscode.Uri) {}

  async execute<Name extends keyof Commands>(
    name: Name,
    argument: Parameters<Commands[Name]>[0],
  ): Promise<ReturnType<Commands[Name]>> {
    const client = await this.running();
    return client.sendRequest(lsp.ExecuteCommandRequest.method, {
      command: `schemeslice.${name}`,
      arguments: [argument],
    });
  }

  /** The runs of lines that the document's slice dims. */
  async dimmedLines(uri: string): Promise<lsp.FoldingRange[]> {
    const client = await this.running();
    return (await client.sendRequest(lsp.FoldingRangeRequest.type, { textDocument: { uri } })) ?? [];
  }

  /** Starts the server unless it is running. A failure is shown to the user. */
  start(): Promise<lsp.LanguageClient | undefined> {
    return (this.client ??= this.launch());
  }

  async stop(): Promise<void> {
    const stopping = this.client;
    this.client = undefined;
    try {
      await (await stopping)?.dispose();
    } catch (error) {
      this.log.appendLine(`The server did not stop cleanly: ${messageOf(error)}`);
    }
    this.stopped.fire();
  }

  async restart(): Promise<void> {
    await this.stop();
    await this.start();
  }

  /** Sends no values, so that the server asks for those of each folder. */
  async settingsChanged(): Promise<void> {
    const client = await this.client;
    await client?.sendNotification(lsp.DidChangeConfigurationNotification.type, { settings: null });
  }

  private async running(): Promise<lsp.LanguageClient> {
    const client = await this.start();
    if (!client) throw new ServerDown();
    return client;
  }

  private async launch(): Promise<lsp.LanguageClient | undefined> {
    // The manifest restricts this setting, so VS Code hides an untrusted workspace's value.
    const chosen = settings().get<string>("serverPath", "");
    const bundled = process.platform === "win32" ? "schemeslice.exe" : "schemeslice";
    const binary = chosen || vscode.Uri.joinPath(this.extension, "bin", bundled).fsPath;
    // Nor may a relative path find a binary in an untrusted workspace.
    const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri : undefined;
    let child: ChildProcess | undefined;
    try {
      child = spawn(binary, ["serve"], { cwd: (folder ?? this.extension).fsPath });
      await once(child, "spawn");
      return await this.connect(child);
    } catch (error) {
      child?.kill();
      this.client = undefined;
      const remedy = chosen
        ? "Correct the setting schemeslice.serverPath, or empty it to use the server inside the extension."
        : "Install the extension built for this platform, or name a binary in the setting schemeslice.serverPath.";
      void this.complain(`Cannot start the schemeslice server ${binary} (${causeOf(error)}). ${remedy}`, {
        "Open Settings": () => vscode.commands.executeCommand("workbench.action.openSettings", "schemeslice.serverPath"),
      });
      return undefined;
    }
  }

  private async connect(child: ChildProcess): Promise<lsp.LanguageClient> {
    let started = false;
    const client = new QuietClient("schemeslice", "Scheme Slice", () => Promise.resolve(child), {
      documentSelector: schemeDocuments,
      outputChannel: this.log,
      revealOutputChannelOn: lsp.RevealOutputChannelOn.Never,
      initializationOptions: { rendersSlices: true, fadedOnly: true, settings: settings() },
      middleware: middleware(this.picked.fire.bind(this.picked), this.acted.fire.bind(this.acted)),
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: lsp.ErrorAction.Continue, handled: true }),
        closed: () => {
          if (started) this.crashed();
          return { action: lsp.CloseAction.DoNotRestart, handled: true };
        },
      },
    });
    client.onNotification("schemeslice/didSlice", (event: DidSlice) => {
      this.sliced.fire(event);
    });
    client.onNotification("schemeslice/status", (event: Status) => {
      this.status.fire(event);
    });
    // The client never settles its start if the process ends before it answers.
    const exited = once(child, "exit").then(([status]) => {
      throw new Error(`it exited with status ${String(status)}`);
    });
    await Promise.race([client.start(), exited]);
    // And it reports success if it sees the pipe close first.
    if (!client.isRunning()) throw new Error("it closed its output before it answered");
    started = true;
    return client;
  }

  private crashed(): void {
    this.client = undefined;
    this.stopped.fire();
    void this.complain("The schemeslice server stopped unexpectedly. Restart it to slice again; the log may say why.", {
      Restart: () => this.start(),
    });
  }

  private async complain(message: string, remedies: Record<string, () => unknown>): Promise<void> {
    this.log.appendLine(message);
    const choice = await vscode.window.showErrorMessage(withoutLinks(message), ...Object.keys(remedies), "Show Log");
    if (choice === "Show Log") this.log.show();
    else if (choice) await remedies[choice]?.();
  }
}

function settings(): vscode.WorkspaceConfiguration {
  return vscode.workspace.getConfiguration("schemeslice");
}

function causeOf(error: unknown): string {
  switch ((error as NodeJS.ErrnoException | undefined)?.code) {
    case "ENOENT":
      return "no such file";
    case "EACCES":
      return "it is not executable";
    default:
      return messageOf(error);
  }
}
