package org.tacitstm.agent.internal.diagnostics.report;

import java.util.Collection;
import java.util.function.Function;

/** Markup. Anything else that is put into it is escaped, so that text cannot become markup. */
record Html(String markup) {
  static final Html EMPTY = new Html("");

  private static final String HOLE = "{}";

  /** Fills each {@code {}} of a template, which must be the project's own, with the next value. */
  static Html of(String template, Object... values) {
    StringBuilder out = new StringBuilder();
    int done = 0;
    for (Object value : values) {
      int hole = template.indexOf(HOLE, done);
      out.append(template, done, hole);
      out.append(value instanceof Html html ? html.markup : escape(value.toString()));
      done = hole + HOLE.length();
    }
    return new Html(out.append(template, done, template.length()).toString());
  }

  static <T> Html each(Collection<T> items, Function<T, Html> render) {
    StringBuilder out = new StringBuilder();
    items.forEach(item -> out.append(render.apply(item).markup));
    return new Html(out.toString());
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }
}
