"use client";

import { useEffect, useState } from "react";
import { io, type Socket } from "socket.io-client";
import { RELAY_NAMESPACE } from "../../core/live/screen.ts";
import { OperatorScreen } from "../operator/operator-screen.tsx";

/** The station's own screen, through the server's relay. */
export function RemoteScreen({ stationId }: { stationId: string }) {
  const [socket, setSocket] = useState<Socket>();
  useEffect(() => {
    const opened = io(RELAY_NAMESPACE, {
      auth: { station_id: stationId },
      transports: ["websocket", "polling"],
      tryAllTransports: true,
      autoConnect: false,
      forceNew: true,
    });
    setSocket(opened);
    return () => void opened.disconnect();
  }, [stationId]);
  return socket && <OperatorScreen socket={socket} />;
}
