"use client";

import { useRouter } from "next/navigation";
import { useEffect, useRef, useState, useTransition } from "react";
import { io, type Socket } from "socket.io-client";
import { CHANGES_NAMESPACE, type Change } from "../../core/api/changes.ts";

/** On a busy line changes never stop, so a page rests this long between readings. */
const REST_MS = 1000;

let shared: Socket | undefined;

/** One connection for the tab, kept from page to page. */
function changes(): Socket {
  shared ??= io(CHANGES_NAMESPACE, { transports: ["websocket", "polling"], tryAllTransports: true });
  // The server ended it, as on signing out, and socket.io does not retry that by itself.
  if (!shared.active) shared.connect();
  return shared;
}

/**
 * Reads the page's data again when the server announces a change to one of `topics`. A hidden tab waits until it is
 * shown, and only one reading is under way at a time. Returns whether the server can be heard.
 */
export function useLiveRefresh(topics: readonly Change["topic"][]): boolean {
  const router = useRouter();
  const [connected, setConnected] = useState(false);
  const [stale, setStale] = useState(false);
  const [visible, setVisible] = useState(true);
  const [reading, startTransition] = useTransition();
  const restsUntil = useRef(0);
  const topicList = topics.join(" ");

  useEffect(() => {
    const socket = changes();
    const onChange = ({ topic }: Change) => topicList.split(" ").includes(topic) && setStale(true);
    const onConnection = () => {
      setConnected(socket.connected);
      // Changes may have been missed while there was no connection, or since the server rendered this page.
      if (socket.connected) setStale(true);
    };
    const onVisibility = () => setVisible(!document.hidden);
    onConnection();
    socket.on("changed", onChange).on("connect", onConnection).on("disconnect", onConnection);
    document.addEventListener("visibilitychange", onVisibility);
    return () => {
      socket.off("changed", onChange).off("connect", onConnection).off("disconnect", onConnection);
      document.removeEventListener("visibilitychange", onVisibility);
    };
  }, [topicList]);

  useEffect(() => {
    if (!reading) return;
    return () => {
      restsUntil.current = performance.now() + REST_MS;
    };
  }, [reading]);

  useEffect(() => {
    // A refresh that the server cannot answer would make the router reload into the browser's error page.
    if (!stale || !visible || reading || !connected) return;
    const timer = setTimeout(() => {
      setStale(false);
      startTransition(() => router.refresh());
    }, restsUntil.current - performance.now());
    return () => clearTimeout(timer);
  }, [stale, visible, reading, connected, router]);

  return connected;
}
