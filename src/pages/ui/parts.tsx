import type { Child, PropsWithChildren } from "hono/jsx";
import { displayName, hasAddress, type User } from "../../core/users/shape.ts";
import { useWords } from "../words.ts";
import { Icon, type IconName } from "./icon.tsx";

export type Tone = "plain" | "good" | "warn" | "bad" | "info";

/** `not_requested` becomes `Not requested`. */
export function sentenceCase(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll(/[_.]/g, " ");
}

export function Badge({ tone = "plain", children }: PropsWithChildren<{ tone?: Tone }>) {
  return <span class={`badge ${tone}`}>{children}</span>;
}

const statusTones: Record<string, Tone> = {
  accepted: "good",
  active: "good",
  delivered: "good",
  succeeded: "good",
  sent: "info",
  pending: "warn",
  queued: "warn",
  bounced: "bad",
  complained: "bad",
  failed: "bad",
  failing: "bad",
  disabled: "bad",
};

interface StatusProps<Name extends string> {
  of: Name;
  labels?: Record<Name, string>;

  /** In English, as the core or a mail provider gave it. */
  reason?: string | null;
}

export function Status<Name extends string>({ of, labels, reason }: StatusProps<Name>) {
  return (
    <>
      <Badge tone={statusTones[of]}>{labels?.[of] ?? sentenceCase(of)}</Badge>
      {reason && (
        <small class="muted" lang="en">
          {reason}
        </small>
      )}
    </>
  );
}

export function Banner({ tone, children }: PropsWithChildren<{ tone: Tone }>) {
  return (
    <p class={`banner ${tone}`} role={tone === "bad" ? "alert" : "status"}>
      <Icon name={tone === "good" ? "check" : "alert"} />
      <span>{children}</span>
    </p>
  );
}

export function Emblem({ icon, tone = "plain" }: { icon: IconName; tone?: Tone }) {
  return (
    <span class={`emblem ${tone}`}>
      <Icon name={icon} />
    </span>
  );
}

const hues = 6;

export function Avatar({ name, square = false }: { name: string; square?: boolean }) {
  const initial = /[\p{L}\p{N}]/u.exec(name)?.[0] ?? "•";
  const hue = [...name].reduce((sum, character) => sum + character.charCodeAt(0), 0) % hues;

  return (
    <span class={`avatar hue-${hue}${square ? " square" : ""}`} aria-hidden="true">
      {initial.toUpperCase()}
    </span>
  );
}

interface NamedProps {
  name: string;
  detail?: Child;
  href?: string;
}

/** Cut to one line each. The whole name is in the tooltip. */
export function Named({ name, detail, href }: NamedProps) {
  const text = <bdi>{name}</bdi>;

  return (
    <span>
      <strong class="clip" title={name}>
        {href ? <a href={href}>{text}</a> : text}
      </strong>
      {detail && <small class="clip muted">{detail}</small>}
    </span>
  );
}

export function Identity({ square, ...named }: NamedProps & { square?: boolean }) {
  return (
    <span class="identity">
      <Avatar name={named.name} square={square} />
      <Named {...named} />
    </span>
  );
}

interface PersonProps {
  user: User;
  isYou?: boolean;
  isManaged?: boolean;
}

export function Person({ user, isYou = false, isManaged = false }: PersonProps) {
  const details = [
    isYou && useWords().you,
    isManaged && useWords().directory.managed,
    user.name && hasAddress(user) && user.email,
  ].filter(Boolean);

  return <Identity name={displayName(user)} detail={details.join(" · ")} />;
}

export function Facts({ of }: { of: [label: string, value: Child][] }) {
  return (
    <dl class="facts">
      {of.map(([label, value]) => (
        <div>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export interface Revealed {
  label: string;
  value: string;
  advice: string;
}

/** A link or a secret, in the reply to the form that asked for it and so never in an address. */
export function CopyPanel(revealed: Revealed) {
  return (
    <section class="panel revealed">
      <div class="stack">
        <CopyField id="revealed" {...revealed} />
      </div>
    </section>
  );
}

export function CopyField({ id, label, value, advice }: { id: string } & Partial<Revealed>) {
  const { copy, copied } = useWords();

  return (
    <div class="field">
      <label for={id}>{label}</label>
      <div class="copy">
        <input id={id} class="mono" value={value} readonly autocomplete="off" />
        <button
          type="button"
          class={advice ? "button primary" : "button"}
          data-copy={id}
          data-copied={copied}
          aria-live="polite"
          hidden
        >
          {copy}
        </button>
      </div>
      {advice && <small class="muted">{advice}</small>}
    </div>
  );
}
