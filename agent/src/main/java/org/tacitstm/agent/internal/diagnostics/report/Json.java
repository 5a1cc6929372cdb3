package org.tacitstm.agent.internal.diagnostics.report;

import java.lang.reflect.RecordComponent;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes records, maps, lists, numbers and strings as indented JSON, all in ASCII. */
final class Json {
  private static final String INDENT = "  ";

  private final StringBuilder out = new StringBuilder();

  private Json() {}

  static String of(Record root) {
    Json json = new Json();
    json.value(root, "\n");
    return json.out.append('\n').toString();
  }

  private void value(Object value, String newLine) {
    if (value instanceof Record record) {
      object(components(record), newLine);
    } else if (value instanceof Map<?, ?> members) {
      object(members, newLine);
    } else if (value instanceof List<?> items) {
      array(items, newLine);
    } else if (value instanceof Number) {
      out.append(value);
    } else {
      string((String) value);
    }
  }

  private void object(Map<?, ?> members, String newLine) {
    String separator = "{";
    for (Map.Entry<?, ?> member : members.entrySet()) {
      out.append(separator).append(newLine).append(INDENT);
      string((String) member.getKey());
      out.append(": ");
      value(member.getValue(), newLine + INDENT);
      separator = ",";
    }
    out.append(members.isEmpty() ? "{" : newLine).append('}');
  }

  private void array(List<?> items, String newLine) {
    String separator = "[";
    for (Object item : items) {
      out.append(separator).append(newLine).append(INDENT);
      value(item, newLine + INDENT);
      separator = ",";
    }
    out.append(items.isEmpty() ? "[" : newLine).append(']');
  }

  private void string(String text) {
    out.append('"');
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (next == '"' || next == '\\') {
        out.append('\\').append(next);
      } else if (next < ' ' || next > '~') {
        out.append("\\u").append(HexFormat.of().toHexDigits(next));
      } else {
        out.append(next);
      }
    }
    out.append('"');
  }

  private static Map<String, Object> components(Record record) {
    Map<String, Object> components = new LinkedHashMap<>();
    for (RecordComponent component : record.getClass().getRecordComponents()) {
      try {
        components.put(component.getName(), component.getAccessor().invoke(record));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("cannot read " + component, e);
      }
    }
    return components;
  }
}
