// The agent's own page. `npm run build -- operator` bundles it into dist/operator/.
import "./no-eval.ts";
import { createRoot } from "react-dom/client";
import { io } from "socket.io-client";
import { OperatorScreen } from "../operator-screen.tsx";

const RELOAD_AFTER_CRASH_MS = 2000;

/** The browser drops the lock whenever the page is hidden. */
function keepDisplayAwake(): void {
  if (!document.hidden && "wakeLock" in navigator) navigator.wakeLock.request("screen").catch(() => {});
}

keepDisplayAwake();
document.addEventListener("visibilitychange", keepDisplayAwake);
// A gloved finger rests long enough to call up the menu.
document.addEventListener("contextmenu", (event) => event.preventDefault());

const socket = io({
  transports: ["websocket"],
  autoConnect: false,
  reconnectionDelay: 250,
  reconnectionDelayMax: 1000,
});
const root = createRoot(document.getElementById("screen") ?? document.body, {
  // The agent holds all state, so a reload loses nothing, and a kiosk has nobody to press F5.
  onUncaughtError(error) {
    console.error(error);
    setTimeout(() => location.reload(), RELOAD_AFTER_CRASH_MS);
  },
});
root.render(<OperatorScreen socket={socket} />);
