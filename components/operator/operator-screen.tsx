"use client";

import { type CSSProperties, useEffect, useMemo, useRef, useState, useSyncExternalStore } from "react";
import type { Socket } from "socket.io-client";
import { assetUrl } from "../../core/live/screen.ts";
import { listenToKeys } from "./keys/listen-to-keys.ts";
import { KeyRouter, KeyRouterContext } from "./keys/use-keys.ts";
import { type Station, StationContext } from "./link/station-context.ts";
import { StationLink } from "./link/station-link.ts";
import { Cover } from "./stage/cover.tsx";
import { useNotice } from "./stage/notice.tsx";
import { Workplace } from "./stage/workplace.tsx";
import { refusalText } from "./text/refusal-text.ts";
import { useLanguage } from "./text/use-language.ts";
import { WordingContext } from "./text/wording.ts";

export interface OperatorScreenProps {
  /** To the agent, or to the server's relay. The screen connects it; whoever made it closes it. */
  socket: Socket;
}

/** The operator's screen. It fills its parent, which must have a height, and needs `theme.css`. */
export function OperatorScreen({ socket }: OperatorScreenProps) {
  const link = useMemo(() => new StationLink(socket), [socket]);
  const linkState = useSyncExternalStore(link.subscribe, link.read, link.read);
  const { screen, live } = linkState;
  const settings = screen?.view.settings;
  const [wording, setLanguage] = useLanguage(screen?.view);
  const [notice, notify] = useNotice();

  const canControl = screen?.can_control ?? false;
  const assetBase = screen?.asset_base ?? "";
  const revision = screen?.view.procedure?.revision ?? "";
  const station = useMemo<Station>(
    () => ({
      canControl,
      send: link.send,
      notify,
      async act(command) {
        const error = await link.send(command);
        if (error) notify(refusalText(error, wording));
        return !error;
      },
      imageUrl: (source) => (/^(data|https?):/i.test(source) ? source : assetUrl(assetBase, { revision }, source)),
    }),
    [link, canControl, assetBase, revision, notify, wording],
  );

  const frame = useRef<HTMLDivElement>(null);
  const [router] = useState(() => new KeyRouter());
  // As text: the view is sent anew with every change, and listening afresh would cut a scan in two.
  const keySettings = live && canControl ? JSON.stringify(settings) : undefined;
  useEffect(() => {
    if (keySettings && frame.current) return listenToKeys(frame.current, JSON.parse(keySettings), router);
  }, [keySettings, router]);

  return (
    <div
      ref={frame}
      lang={wording.language}
      className="operator-frame size-full"
      style={{ "--op-scale": settings?.scale ?? 1 } as CSSProperties}
    >
      <div className="operator-screen relative isolate size-full bg-op-canvas contain-paint text-op-ink">
        <WordingContext value={wording}>
          {screen && (
            // Hidden and not removed, so that a half-typed answer outlives a short break.
            <div hidden={!live} className="flex size-full flex-col">
              <StationContext value={station}>
                <KeyRouterContext value={router}>
                  <Workplace screen={screen} notice={notice} onLanguage={setLanguage} />
                </KeyRouterContext>
              </StationContext>
            </div>
          )}
          {!live && <Cover link={linkState} onPaired={link.connect} />}
        </WordingContext>
      </div>
    </div>
  );
}
