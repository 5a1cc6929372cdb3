package org.tacitstm.it.diagnostics;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.Strictness;
import java.util.List;

/** Reads JSON reports as a tool would. */
final class Reports {
  private Reports() {}

  static JsonObject parse(String json) {
    return new GsonBuilder()
        .setStrictness(Strictness.STRICT)
        .create()
        .fromJson(json, JsonObject.class);
  }

  static List<JsonObject> list(JsonObject report, String name) {
    return report.getAsJsonArray(name).asList().stream().map(JsonElement::getAsJsonObject).toList();
  }

  /** Returns the one entry of a list in which a member contains some text. */
  static JsonObject only(JsonObject report, String list, String member, String text) {
    List<JsonObject> found =
        list(report, list).stream().filter(entry -> text(entry, member).contains(text)).toList();
    assertEquals(1, found.size(), () -> text + " in " + report.get(list));
    return found.get(0);
  }

  static String text(JsonObject entry, String member) {
    return entry.get(member).getAsString();
  }

  static long number(JsonObject entry, String member) {
    return entry.get(member).getAsLong();
  }
}
