import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import type { z } from "zod";
import { deleteSite, listSites, putSite, readSiteAgain } from "../../../features/sites/operations.ts";
import type { SiteView } from "../../../features/sites/records.ts";
import { distrustSite, listTrustedSites, trustSite } from "../../../features/sources/trusted-sites.ts";
import { idFromName } from "../../../formats/templates.ts";
import { brandChoices, type Choice } from "../choices.ts";
import { param, query, Screens, send } from "../screens.ts";
import { ActionButton, Button, Filters, Form, Input, Select } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { counted, Empty, NextPage, Notice, Panel, Table, Time } from "../ui/parts.tsx";
import { PlacingFields, SourceTabs } from "../ui/sources.tsx";
import { goTo, type Visit } from "../visit.tsx";

type Site = z.infer<typeof SiteView>;

const SCHEDULES = [
  ["7", "Every week"],
  ["1", "Every day"],
  ["30", "Every 30 days"],
  ["", "Only when I ask"],
] as const;

function isBusy({ status }: Site): boolean {
  return status === "queued" || status === "reading";
}

function Reading(site: Site): JSX.Element {
  const { status, pages_read, pages_found, max_pages, error, notes } = site;
  if (isBusy(site)) {
    const most = Math.min(Math.max(pages_found, 1), max_pages);
    return (
      <p data-reload>
        <progress aria-label="Pages read" value={pages_read} max={most} /> {pages_read} of {most}
      </p>
    );
  }
  if (status === "failed") return <p class="problem">{error}</p>;
  return (
    <>
      <p>{counted(pages_read, "page")}</p>
      {notes.length > 0 && (
        <details>
          <summary>{counted(notes.length, "note")}</summary>
          {notes.map(({ url, message }) => (
            <p>
              {url} <span class="muted">{message}</span>
            </p>
          ))}
        </details>
      )}
    </>
  );
}

async function trustedPanel(visit: Visit, brands: readonly Choice[]): Promise<JSX.Element> {
  const brand = param(visit, "brand_voice_id") || visit.query.get("brand_voice_id") || brands[0]?.[0];
  if (!brand) return <Notice>Make a brief first, and its drafts can then be allowed to link to a site.</Notice>;
  const { items } = await visit.call(listTrustedSites, { brand_voice_id: brand });
  const action = `/console/briefs/${brand}/trusted-sites`;
  return (
    <Panel
      title="Trusted sites"
      intro="A brand's drafts may link to any page of these. What their pages say supports nothing."
    >
      <Filters label="Show">
        <Select name="brand_voice_id" label="Brand" options={brands} value={brand} />
      </Filters>
      <Table
        rows={items}
        empty={<p class="muted">None yet.</p>}
        columns={[
          ["Site", ({ host }) => host],
          ["Since", ({ created_at }) => <Time at={created_at} />],
          [
            "",
            ({ host }) => (
              <ActionButton action={`${action}/${host}/delete`} danger>
                Stop trusting
              </ActionButton>
            ),
          ],
        ]}
      />
      <Form action={action} class="filters">
        <Input name="host" label="Site" placeholder="example.com" required />
        <Button>Trust it</Button>
      </Form>
    </Panel>
  );
}

async function sitesPage(visit: Visit): Promise<JSX.Element> {
  const [{ items, next_cursor }, brands] = await Promise.all([query(visit, listSites), brandChoices(visit)]);
  const actions = (site: Site): Child => (
    <>
      {!isBusy(site) && <ActionButton action={`/console/sites/${site.id}/read`}>Read again</ActionButton>}
      <ActionButton
        action={`/console/sites/${site.id}/delete`}
        danger
        confirm="Stop reading this site? What was read stays under Files."
      >
        Remove
      </ActionButton>
    </>
  );
  return (
    <Page
      title="Websites"
      parent={["/console/sources", "Sources"]}
      intro="A site's pages become facts, and its addresses become known links."
    >
      <SourceTabs visit={visit} current="/sites" />
      <Panel>
        <Table
          rows={items}
          empty={<Empty title="No sites yet">Give an address below, and up to 200 of its pages are read.</Empty>}
          columns={[
            ["Site", ({ id, url, read_at }) => (read_at ? <a href={`/console/sources/${id}`}>{url}</a> : url)],
            ["Read", (site) => <Reading {...site} />],
            ["Last", ({ read_at }) => <Time at={read_at} />],
            ["Next", ({ next_read_at }) => <Time at={next_read_at} otherwise="When you ask" />],
            ["", actions],
          ]}
        />
      </Panel>
      <NextPage cursor={next_cursor} query={visit.query} />
      <Panel
        title="Read a site"
        intro="It follows the sitemap and the links, stays on that site, and obeys its robots.txt."
      >
        <Form action="/console/sites">
          <div class="pair">
            <Input name="url" label="Address" placeholder="example.com" required />
            <PlacingFields brands={brands} brand={brands[0]?.[0]} />
            <Select name="refresh_days" label="Read it again" options={SCHEDULES} value="7" />
          </div>
          <Button primary>Read the site</Button>
        </Form>
      </Panel>
      {await trustedPanel(visit, brands)}
    </Page>
  );
}

export const sites = new Screens();
sites.page("/sites", sitesPage);
sites.form("/sites", sitesPage, async (visit) => {
  const name = (visit.form.get("url") ?? "").trim().replace(/^\w+:\/\/(?:www\.)?|^www\./i, "");
  await send(visit, putSite, { id: idFromName(name) });
  return goTo(visit, "/console/sites");
});
sites.action("/sites/:id/read", sitesPage, readSiteAgain, "/sites", "It is being read again.");
sites.action("/sites/:id/delete", sitesPage, deleteSite, "/sites", "It will not be read again.");
sites.action(
  "/briefs/:brand_voice_id/trusted-sites",
  sitesPage,
  trustSite,
  "/sites?brand_voice_id=:brand_voice_id",
  "Links to it need no source now.",
);
sites.action(
  "/briefs/:brand_voice_id/trusted-sites/:host/delete",
  sitesPage,
  distrustSite,
  "/sites?brand_voice_id=:brand_voice_id",
  "Links to it need a source again.",
);
