import { JiglineError } from "../../core/errors/error.ts";
import { codeDigest } from "../../core/live/code-digest.ts";
import type { Assignment } from "../../core/live/link.ts";
import type { StationSettings } from "../../core/live/settings.ts";
import type { StationView } from "../../core/live/view.ts";
import { TryLimit } from "./try-limit.ts";

type Kind = "badge" | "pin";

interface Person {
  id: string;
  name: string;
  /** What a run says of them. */
  stamp: string;
  /** From station.yaml a code as it is, and from the server its digest. */
  codes: Partial<Record<Kind, string>>;
  digested: boolean;
}

export interface Credentials {
  badge?: string;
  operator?: string;
  pin?: string;
}

/** Who is at the station. It checks codes by itself, so signing in never needs the server. */
export class SignIn {
  private readonly limits = { badge: new TryLimit(20, 60_000), pin: new TryLimit(5, 60_000) };
  private signedIn: string | undefined;
  private activeAt = 0;

  constructor(
    private readonly settings: StationSettings["sign_in"],
    private readonly assignment: () => Assignment | undefined,
  ) {}

  /** Someone whom the server has since removed is signed out by that. */
  get operator(): Pick<Person, "name" | "stamp"> | undefined {
    return this.signedIn === undefined ? undefined : this.people().find(({ id }) => id === this.signedIn);
  }

  async signIn({ badge, operator, pin }: Credentials): Promise<void> {
    const kind = badge === undefined ? "pin" : "badge";
    const people = this.people().filter(({ id }) => kind === "badge" || id === operator);
    const whose = kind === "pin" ? (people[0]?.id ?? "") : "";
    this.limits[kind].count(whose);
    const person = await this.ownerOf(kind, badge ?? pin ?? "", people);
    if (!person) {
      throw new JiglineError("sign_in_refused", kind === "badge" ? "This badge is not known." : "The PIN is wrong.", {
        argument: kind,
        suggestion: "Try again, or ask an engineer to add you under Stations, Operators.",
      });
    }
    this.limits[kind].succeeded(whose);
    this.admit(person);
  }

  /** For a scan that was taken for a serial number. True if it was a badge, whose owner is now signed in. */
  async signInIfBadge(scan: unknown): Promise<boolean> {
    const holders = this.people().filter(({ codes }) => codes.badge);
    if (holders.length > 0 && this.settings.required && !this.operator) this.limits.badge.count("");
    const person = typeof scan === "string" && (await this.ownerOf("badge", scan, holders));
    if (!person) return false;
    this.limits.badge.succeeded("");
    this.admit(person);
    return true;
  }

  signOut(): void {
    this.signedIn = undefined;
  }

  /** Call it now and then, and whenever a unit starts or ends. True if it signed the operator out. */
  expireUnless(active: boolean): boolean {
    if (active) this.activeAt = performance.now();
    const idleMinutes = (performance.now() - this.activeAt) / 60_000;
    if (this.signedIn === undefined || idleMinutes < (this.settings.idle_minutes ?? Infinity)) return false;
    this.signOut();
    return true;
  }

  requireOperator(): void {
    if (!this.settings.required || this.operator) return;
    throw new JiglineError("sign_in_required", "Nobody is signed in at this station.", {
      suggestion: "Sign in with a badge or a PIN.",
    });
  }

  view(): Pick<StationView, "operator" | "sign_in"> {
    const people = this.people();
    const operators = people.filter(({ codes }) => codes.pin).map(({ id, name }) => ({ id, name }));
    const badge = people.some(({ codes }) => codes.badge);
    return {
      operator: this.operator ? { name: this.operator.name } : null,
      sign_in: { required: this.settings.required, badge, pin: operators.length > 0, operators },
    };
  }

  private admit({ id }: Person): void {
    this.signedIn = id;
    this.activeAt = performance.now();
  }

  private async ownerOf(kind: Kind, code: string, people: Person[]): Promise<Person | undefined> {
    const plain = code.trim().toUpperCase();
    const local = people.find(({ codes, digested }) => !digested && codes[kind]?.trim().toUpperCase() === plain);
    const salt = this.assignment()?.operator_salt;
    if (local || salt === undefined || !people.some(({ digested }) => digested)) return local;
    const digest = await codeDigest(code, kind === "pin" ? salt + people[0]?.id : salt);
    return people.find(({ codes, digested }) => digested && codes[kind] === digest);
  }

  private people(): Person[] {
    const local = this.settings.operators.map(
      ({ name, ...codes }, index): Person => ({ id: `local-${index}`, name, stamp: name, codes, digested: false }),
    );
    const fromServer = (this.assignment()?.operators ?? []).map(
      ({ id, name, email, badge_digest: badge, pin_digest: pin }): Person => ({
        id,
        name,
        stamp: email ?? name,
        codes: { badge, pin },
        digested: true,
      }),
    );
    return [...local, ...fromServer];
  }
}
