package org.tacitstm.agent.internal.diagnostics.report;

import static org.tacitstm.agent.internal.diagnostics.report.Figures.count;
import static org.tacitstm.agent.internal.diagnostics.report.Figures.name;
import static org.tacitstm.agent.internal.diagnostics.report.Figures.percent;
import static org.tacitstm.agent.internal.diagnostics.report.Figures.segment;
import static org.tacitstm.agent.internal.diagnostics.report.Figures.time;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToLongFunction;
import org.tacitstm.agent.internal.diagnostics.tally.Facts.Conflict;
import org.tacitstm.agent.internal.diagnostics.tally.Facts.IrrevocableCall;
import org.tacitstm.agent.internal.diagnostics.tally.Facts.Method;
import org.tacitstm.agent.internal.diagnostics.tally.Facts.SetSize;
import org.tacitstm.agent.internal.kept.KeptChange;
import org.tacitstm.internal.algorithm.AbortCause;

/** The report as one HTML page, which has no script and loads nothing. */
final class Page {
  private static final int FIELDS_SHOWN = 25;

  private final Report report;

  Page(Report report) {
    this.report = report;
  }

  String render() {
    return Html.of(
            """
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
                  content="default-src 'none'; style-src 'unsafe-inline'">
            <title>Tacit report</title>
            <style>{}</style>
            <header>
            <h1>Tacit report</h1>
            <p>algorithm={} · Java {} · {} · {}</p>
            </header>
            <main>
            {}
            <section id="methods"><h2>Atomic methods</h2>{}</section>
            <section id="aborts"><h2>Aborts by cause</h2>{}</section>
            <section id="conflicts"><h2>Fields that conflict most</h2>{}</section>
            <section id="irrevocable"><h2>Calls that forced irrevocability</h2>{}</section>
            <section id="kept"><h2>Changes that rollbacks left behind</h2>{}</section>
            </main>
            <footer>Tracing slows transactions, and a method's first calls include generating its
            code. Compare these times with each other, not with a run that is not traced.</footer>
            </html>
            """,
            new Html(styleSheet()),
            report.algorithm(),
            report.javaVersion(),
            count(report.processors(), "processor"),
            report.writtenAt(),
            summary(),
            methods(),
            aborts(),
            conflicts(),
            irrevocableCalls(),
            keptChanges())
        .markup();
  }

  private Html summary() {
    long ended = sum(Method::commits) + sum(Method::rollbacks);
    long aborts = sum(Method::totalAborts);
    long lost = sum(Method::lostNanos);
    long irrevocable = sum(Method::irrevocable);
    return Html.of(
        "<nav>{}{}{}{}</nav>",
        tile(
            "methods",
            "Commits",
            count(sum(Method::commits)),
            "and " + count(sum(Method::rollbacks), "rollback") + " by exception"),
        tile("aborts", "Aborts", count(aborts), percent(aborts, aborts + ended) + " of attempts"),
        tile(
            "methods",
            "Time lost",
            time(lost),
            percent(lost, sum(Page::busyNanos)) + " of time in transactions"),
        tile(
            "irrevocable",
            "Irrevocable",
            count(irrevocable),
            percent(irrevocable, ended) + " of transactions"));
  }

  private static Html tile(String section, String label, String figure, String detail) {
    return Html.of(
        "<a href=\"#{}\">{}<b>{}</b><small>{}</small></a>\n", section, label, figure, detail);
  }

  private Html methods() {
    if (report.methods().isEmpty()) {
      return note("No transaction ran.");
    }
    long longest = report.methods().stream().mapToLong(Page::busyNanos).max().orElse(0);
    return Html.of(
        """
        <p>Most time lost first. A nested call counts towards the method that began the transaction.
        Set sizes are distinct shared locations per commit.</p>
        <div class="wide"><table>
        <thead><tr><th>Method<th class="n">Commits<th class="n">Aborts<th class="n">Time lost
        <th class="chart"><span class="key"><i class="aborted"></i>aborted</span>
        <span class="key"><i class="waiting"></i>waiting</span>
        <span class="key"><i class="useful"></i>useful</span>
        <th class="n">Read set<th class="n">Write set
        <tbody>{}</table></div>
        """,
        Html.each(report.methods(), method -> methodRow(method, longest)));
  }

  private static Html methodRow(Method method, long scale) {
    return Html.of(
        """
        <tr><th>{}{}<td class="n">{}{}<td class="n">{}<td class="n">{}{}
        <td><div class="bar">{}{}{}</div><td class="n">{}<td class="n">{}
        """,
        name(method.name()),
        smallUnlessZero(method.sleepingNanos(), time(method.sleepingNanos()) + " asleep in retry"),
        count(method.commits()),
        smallUnlessZero(method.rollbacks(), count(method.rollbacks(), "rollback")),
        count(method.totalAborts()),
        time(method.lostNanos()),
        small(percent(method.lostNanos(), busyNanos(method))),
        timeSegment("aborted", method.abortedNanos(), scale),
        timeSegment("waiting", method.waitingNanos(), scale),
        timeSegment("useful", method.usefulNanos(), scale),
        setSize(method.readSet()),
        setSize(method.writeSet()));
  }

  private static Html timeSegment(String use, long nanos, long scale) {
    return segment(use, nanos, scale, use + ": " + time(nanos));
  }

  private static Html setSize(SetSize size) {
    return Html.of("{}{}", Figures.decimal(size.mean()), small("max " + count(size.max())));
  }

  private Html aborts() {
    List<Method> losers = report.methods().stream().filter(m -> m.totalAborts() > 0).toList();
    if (losers.isEmpty()) {
      return note("No attempt was aborted.");
    }
    List<Map.Entry<String, Long>> counts =
        losers.stream().flatMap(method -> method.aborts().entrySet().stream()).toList();
    long most = counts.stream().mapToLong(Map.Entry::getValue).max().orElse(0);
    return Html.of(
        """
        <div class="wide"><table>
        <thead><tr><th>Method<th>Cause<th class="n">Aborts<td class="chart">
        {}</table></div><dl>{}</dl>
        """,
        Html.each(losers, method -> abortRows(method, most)),
        Html.each(
            counts.stream().map(Map.Entry::getKey).distinct().toList(),
            cause ->
                Html.of(
                    "<dt><code>{}</code><dd>{}\n",
                    cause,
                    Causes.explain(AbortCause.valueOf(cause)))));
  }

  private static Html abortRows(Method method, long scale) {
    return Html.of(
        "<tbody class=\"group\"><tr><th rowspan=\"{}\">{}{}",
        method.aborts().size() + 1,
        name(method.name()),
        Html.each(
            method.aborts().entrySet(),
            cause ->
                Html.of(
                    "<tr><td class=\"cause\"><code>{}</code><td class=\"n\">{}"
                        + "<td><div class=\"bar\">{}</div>\n",
                    cause.getKey(),
                    count(cause.getValue()),
                    segment("aborted", cause.getValue(), scale, cause.getKey()))));
  }

  private Html conflicts() {
    List<Conflict> all = report.conflicts();
    long unattributed = sum(Method::unattributedAborts);
    Html rest =
        unattributed == 0
            ? Html.EMPTY
            : Html.of(
                """
                <p><b>{} had no field to blame.</b> Nothing that the attempt had touched was seen to
                change: it lost to a writer of other data, or to one that had not yet written.</p>
                """,
                count(unattributed, "abort"));
    if (all.isEmpty()) {
      return unattributed == 0 ? note("No transactions conflicted.") : rest;
    }
    return Html.of(
        """
        <p>An abort counts once for each field that another transaction changed under it. To conflict
        less, spread its data over several objects, since the fields of one object can share a lock.
        Or move its update out of the transactions that need not agree on it.</p>
        <div class="wide"><table>
        <thead><tr><th>Field<th class="n">Aborts
        <th class="chart"><span class="key"><i class="aborted"></i>seen to change</span>
        <span class="key"><i class="inferred"></i>where the attempt stopped</span>
        <th>Aborted methods
        <tbody>{}</table></div>{}{}
        """,
        Html.each(
            all.subList(0, Math.min(all.size(), FIELDS_SHOWN)),
            conflict -> conflictRow(conflict, all.get(0).aborts())),
        all.size() > FIELDS_SHOWN
            ? note("The JSON report lists all " + count(all.size(), "field") + ".")
            : Html.EMPTY,
        rest);
  }

  private static Html conflictRow(Conflict conflict, long scale) {
    long seen = conflict.aborts() - conflict.inferred();
    return Html.of(
        "<tr><th>{}<td class=\"n\">{}<td><div class=\"bar\">{}{}</div><td>{}\n",
        name(conflict.field()),
        count(conflict.aborts()),
        segment("aborted", seen, scale, "seen to change: " + count(seen)),
        segment("inferred", conflict.inferred(), scale, "inferred: " + count(conflict.inferred())),
        Html.each(
            conflict.methods().entrySet(),
            loser ->
                Html.of(
                    "<div class=\"loser\">{} {}</div>",
                    name(loser.getKey()),
                    percent(loser.getValue(), conflict.aborts()))));
  }

  private Html irrevocableCalls() {
    if (report.irrevocableCalls().isEmpty()) {
      return note("No transaction became irrevocable.");
    }
    return Html.of(
        """
        <p>From such a call to its end, a transaction is irrevocable, and only one can be so at a
        time. Under auto, transactions on other data can run beside it, unless it asked to be
        irrevocable or makes a call that could reach any data. Under the other algorithms they all
        wait. Only the first call of each transaction is listed.</p>{}
        """,
        Html.each(report.irrevocableCalls(), Page::callCard));
  }

  private Html keptChanges() {
    if (report.keptChanges().isEmpty()) {
      return note("No rollback left a change in memory behind.");
    }
    return Html.of(
        """
        <p>These calls changed memory in a way that cannot be undone, and an exception then undid
        the rest of their transaction.</p>{}
        """,
        Html.each(report.keptChanges(), Page::changeCard));
  }

  private static Html changeCard(KeptChange change) {
    return Html.of(
        """
        <article><h3>{}</h3>
        <p><code class="call">{}</code> · left behind by {}</p>
        <p class="advice">{}</p></article>
        """,
        name(change.source()),
        change.call(),
        count(change.rollbacks(), "rollback"),
        change.advice());
  }

  private static Html callCard(IrrevocableCall call) {
    return Html.of(
        """
        <article><h3>{}</h3>
        <p><code class="call">{}</code> · {} of {} · irrevocable for {}</p>
        <p class="advice">{}</p>{}</article>
        """,
        name(call.source()),
        call.call(),
        count(call.count(), "transaction"),
        name(call.method()),
        time(call.aloneNanos()),
        call.advice(),
        call.stack().size() < 2
            ? Html.EMPTY
            : Html.of(
                "<details><summary>Call stack</summary><ol>{}</ol></details>",
                Html.each(call.stack(), frame -> Html.of("<li>{}", name(frame)))));
  }

  private long sum(ToLongFunction<Method> figure) {
    return report.methods().stream().mapToLong(figure).sum();
  }

  private static long busyNanos(Method method) {
    return method.usefulNanos() + method.lostNanos();
  }

  private static Html note(String text) {
    return Html.of("<p>{}</p>", text);
  }

  private static Html small(String text) {
    return Html.of("<small>{}</small>", text);
  }

  private static Html smallUnlessZero(long amount, String text) {
    return amount == 0 ? Html.EMPTY : small(text);
  }

  private static String styleSheet() {
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream("report.css"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
