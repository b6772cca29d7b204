import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { findProgram } from "./peers.ts";
import { scratchFolder, writeFiles } from "./scratch.ts";

/** A real OpenSSH server on loopback, with keys and settings of its own. Each connection gets an sshd in inetd mode. */
export async function startSshd() {
  const folder = scratchFolder();
  const file = (name: string) => path.join(folder, name);
  const keys = {
    host: ["ed25519", ""],
    host_ecdsa: ["ecdsa", ""],
    user: ["ed25519", ""],
    stranger: ["ed25519", "open sesame"],
  };
  for (const [name, [type = "", passphrase = ""]] of Object.entries(keys)) {
    execFileSync("ssh-keygen", ["-q", "-t", type, "-N", passphrase, "-a", "1", "-f", file(name)]);
  }
  const settings = [
    `HostKey ${file("host")}`,
    `HostKey ${file("host_ecdsa")}`,
    `AuthorizedKeysFile ${file("user.pub")}`,
    `SetEnv HOME=${folder}`,
    "AuthenticationMethods publickey",
    "StrictModes no",
    "Subsystem sftp internal-sftp",
  ];
  writeFiles(folder, { sshd_config: settings.join("\n") });
  // Under root, sshd will not start without this empty folder, which its service would have made.
  if (process.getuid?.() === 0) fs.mkdirSync("/run/sshd", { recursive: true });

  const sessions: ChildProcess[] = [];
  const sockets: net.Socket[] = [];
  const server = net.createServer({ noDelay: true }, (socket) => {
    const sshd = spawn(findProgram("sshd") ?? "sshd", ["-i", "-e", "-f", file("sshd_config")], {
      stdio: ["pipe", "pipe", "ignore"],
    });
    sessions.push(sshd);
    sockets.push(socket.on("error", () => {}));
    socket.pipe(sshd.stdin.on("error", () => {}));
    sshd.stdout.pipe(socket);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const cutConnections = (): void => {
    for (const socket of sockets) socket.destroy();
    for (const sshd of sessions) sshd.stdin?.end();
  };
  return {
    folder,
    file,
    address: { host: "127.0.0.1", port: (server.address() as net.AddressInfo).port },
    cutConnections,
    close(): void {
      server.close();
      cutConnections();
    },
  };
}
