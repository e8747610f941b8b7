import type { Exchange } from "../http/env.ts";
import { formatSender } from "../mail/provider.ts";
import { here, home } from "../pages/navigation.ts";
import { render } from "../pages/render.tsx";
import { Empty } from "../pages/ui/lists.tsx";
import { When } from "../pages/ui/times.tsx";
import type { ReceivedMail } from "./mailbox.ts";

export function renderMailbox(c: Exchange, mails: ReceivedMail[]): Promise<Response> {
  const opened = mails.find(({ id }) => id === c.req.query("open")) ?? mails[0];

  return render(
    { c, form: {} },
    { title: "Local mailbox", hasFrames: true },
    <div class="mailbox">
      <header class="row spread">
        <div>
          <h1>Local mailbox</h1>
          <small class="muted">
            With no mail provider set, mail lands here and goes no further.
          </small>
        </div>
        <div class="row">
          <a class="button" href={here(c, { open: undefined })}>
            Refresh
          </a>
          <a class="button" href={home}>
            Dashboard
          </a>
        </div>
      </header>

      {opened && (
        <nav aria-label="Mail">
          {mails.map(({ id, to, subject, receivedAt }) => (
            <a href={here(c, { open: id })} aria-current={id === opened.id ? "true" : undefined}>
              <strong class="clip">{subject}</strong>
              <small class="muted">
                <span class="clip">{to}</span>
                <When time={receivedAt} />
              </small>
            </a>
          ))}
        </nav>
      )}

      <main>
        {opened ? (
          <Reader {...opened} />
        ) : (
          <Empty
            icon="mail"
            title="No mail yet"
            advice="Sign in or invite someone, then refresh."
          />
        )}
      </main>
    </div>,
  );
}

function Reader({ id, from, to, subject, text }: ReceivedMail) {
  return (
    <>
      <div>
        <h2>{subject}</h2>
        <small class="muted">
          From {formatSender(from)} to {to}
        </small>
      </div>
      <iframe title={subject} src={`/dev/mail/${id}`} />
      <details>
        <summary>Plain text</summary>
        <pre>{text}</pre>
      </details>
    </>
  );
}
