import { join } from "node:path";
import { QUIET_DENO } from "../run_deno.ts";
import { decodeMessage, encodeRequest, GarbledMessage, type Message } from "./messages.ts";
import { checkDenoVersion } from "./version.ts";
import { ZmtpSocket } from "./zmtp.ts";

const LOOPBACK = "127.0.0.1";
const CHANNELS = ["shell", "iopub", "stdin", "control", "hb"] as const;
const START_ATTEMPTS = 3;
const START_TIMEOUT_MS = 60_000;
const POLL_MS = 20;
const MARKER = "navfault_marker";
const LOG_CHARACTERS = 2000;

/** Its stdin is a pipe from us, so the kernel ends with us even if we are killed outright. */
const EXIT_WITH_PARENT = "void Deno.stdin.readable.pipeTo(new WritableStream()).finally(() => Deno.exit(1));";

/** The kernel died, hung or could not start. */
export class KernelError extends Error {
  override name = "KernelError";
}

function freePorts(): Record<string, number> {
  const listeners = CHANNELS.map(() => Deno.listen({ hostname: LOOPBACK, port: 0 }));
  const ports = Object.fromEntries(CHANNELS.map((channel, i) => [`${channel}_port`, listeners[i].addr.port]));
  for (const listener of listeners) listener.close();
  return ports;
}

function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, POLL_MS));
}

/** A `deno jupyter` process, the same Deno that runs this code, and our connection to it. */
export class Kernel {
  private readonly connections: Deno.Conn[] = [];
  private readonly listeners = new Set<(message: Message) => void>();
  private readonly broken = Promise.withResolvers<string>();
  /** Resolves, with the end of what the process wrote, when it has exited. */
  private readonly exit: Promise<string>;
  private hasExited = false;
  private shell!: ZmtpSocket;

  private constructor(private readonly process: Deno.ChildProcess, private readonly key: string) {
    this.exit = Promise.all([process.status, new Response(process.stderr).text()]).then(([{ code }, log]) => {
      this.hasExited = true;
      return `the kernel exited with code ${code}\n${log.slice(-LOG_CHARACTERS)}`.trim();
    });
  }

  /** Starts a kernel in `folder`, from where it finds its deno.json or package.json as it does under Jupyter. */
  static async start(folder: string): Promise<Kernel> {
    checkDenoVersion();
    for (let attempt = 1;; attempt++) {
      try {
        return await Kernel.launch(folder);
      } catch (error) {
        // Another program can take a port between our choosing it and the kernel's binding it.
        if (!(error instanceof KernelError) || attempt === START_ATTEMPTS) throw error;
      }
    }
  }

  private static async launch(folder: string): Promise<Kernel> {
    const privateFolder = await Deno.makeTempDir({ prefix: "navfault-kernel-" });
    try {
      const [key, ports, file] = [crypto.randomUUID(), freePorts(), join(privateFolder, "connection.json")];
      const settings = { transport: "tcp", ip: LOOPBACK, signature_scheme: "hmac-sha256", key, ...ports };
      await Deno.writeTextFile(file, JSON.stringify(settings));
      const process = new Deno.Command(Deno.execPath(), {
        args: ["jupyter", "--kernel", "--conn", file],
        cwd: folder,
        env: QUIET_DENO,
        stdin: "piped",
        stdout: "null",
        stderr: "piped",
      }).spawn();
      const kernel = new Kernel(process, key);
      try {
        await kernel.whileAlive(kernel.connect(ports), START_TIMEOUT_MS);
        await kernel.execute(EXIT_WITH_PARENT, START_TIMEOUT_MS);
        return kernel;
      } catch (error) {
        await kernel.stop();
        throw new KernelError(`the kernel did not start: ${(error as Error).message}`, { cause: error });
      }
    } finally {
      await Deno.remove(privateFolder, { recursive: true });
    }
  }

  /** Runs code to its end, and gives the kernel's reply and all that the code published. */
  async execute(code: string, timeoutMs: number): Promise<{ succeeded: boolean; published: Message[] }> {
    const published: Message[] = [];
    const collect = (message: Message) => published.push(message);
    const run = (code: string) => {
      const id = this.send("execute_request", { code, silent: false, user_expressions: {}, allow_stdin: false });
      return this.next(({ type, parentId }) => type === "execute_reply" && parentId === id);
    };
    this.listeners.add(collect);
    try {
      const reply = await this.whileAlive(run(code), timeoutMs);
      // Deno's "idle" can overtake output that is still queued, so we send a marker through the same queue.
      const marker = this.next(({ type }) => type === MARKER);
      await this.whileAlive(Promise.all([run(`await Deno.jupyter.broadcast("${MARKER}", {});`), marker]), timeoutMs);
      return { succeeded: reply.content.status === "ok", published };
    } finally {
      this.listeners.delete(collect);
    }
  }

  /** Every name that code can use without declaring it: what the kernel offers to complete an empty line with. */
  async globalNames(): Promise<string[]> {
    const id = this.send("complete_request", { code: "", cursor_pos: 0 });
    const reply = this.next(({ type, parentId }) => type === "complete_reply" && parentId === id);
    return (await this.whileAlive(reply, START_TIMEOUT_MS)).content.matches as string[];
  }

  /** Ends the process, whatever it is doing. */
  async stop(): Promise<void> {
    try {
      this.process.kill("SIGKILL");
    } catch {
      // It has exited already.
    }
    await this.exit;
    await this.process.stdin.close().catch(() => {});
    for (const connection of this.connections.splice(0)) connection.close();
  }

  private async connect(ports: Record<string, number>): Promise<void> {
    this.shell = await this.open(ports.shell_port, "DEALER");
    const iopub = await this.open(ports.iopub_port, "SUB");
    const dispatch = async (socket: ZmtpSocket) => {
      while (true) {
        const message = decodeMessage(this.key, await socket.receive());
        for (const listener of this.listeners) listener(message);
      }
    };
    for (const socket of [this.shell, iopub]) {
      // If the process has gone, its exit says more than the broken connection does.
      dispatch(socket).catch(async (error) => {
        this.broken.resolve(error instanceof GarbledMessage ? error.message : await this.exit);
      });
    }
    // What is published before our subscription takes hold is lost, so ask until we hear the kernel there.
    let heard = false;
    this.next(({ type }) => type === "status").then(() => heard = true);
    while (!heard && !this.hasExited) {
      this.send("kernel_info_request", {});
      await pause();
    }
  }

  private async open(port: number, type: "DEALER" | "SUB"): Promise<ZmtpSocket> {
    while (!this.hasExited) {
      const connection = await Deno.connect({ hostname: LOOPBACK, port }).catch(pause);
      if (!connection) continue;
      connection.setNoDelay(true);
      this.connections.push(connection);
      return ZmtpSocket.over(connection, type);
    }
    throw new KernelError(await this.exit);
  }

  /** Sends a request and gives its id at once; a failure to send shows as a broken connection. */
  private send(type: string, content: object): string {
    const id = crypto.randomUUID();
    this.shell.send(encodeRequest(this.key, id, type, content)).catch(() => {});
    return id;
  }

  private next(matches: (message: Message) => boolean): Promise<Message> {
    return new Promise((resolve) => {
      const listener = (message: Message) => {
        if (!matches(message)) return;
        this.listeners.delete(listener);
        resolve(message);
      };
      this.listeners.add(listener);
    });
  }

  private async whileAlive<T>(work: Promise<T>, timeoutMs: number): Promise<T> {
    const timeout = Promise.withResolvers<string>();
    const timer = setTimeout(() => timeout.resolve(`no answer within ${timeoutMs / 1000} s`), timeoutMs);
    const failure = Promise.race([this.exit, this.broken.promise, timeout.promise]);
    try {
      return await Promise.race([work, failure.then((reason) => Promise.reject(new KernelError(reason)))]);
    } finally {
      clearTimeout(timer);
    }
  }
}
