package org.tacitstm.internal.config;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  @Test
  void propertiesSupplyWhatTheArgumentsLeaveOut() {
    Settings settings =
        Settings.parse(
            "locks=4",
            properties("tacit.algorithm= TL2", "tacit.SERIALAFTER=never", "tacit.report=a,b.json"));

    assertTrue(
        settings.agreesWith(
            Settings.parse("tl2,locks=4,serialAfter=never", properties("tacit.report=a,b.json"))));
    assertEquals("a,b.json", settings.find(Option.REPORT));
    assertEquals(List.of(), settings.warnings());
  }

  @Test
  void anArgumentOverridesAPropertyWithOneWarning() {
    Properties properties = properties("tacit.algorithm=lp", "tacit.locks=4");
    Settings settings = Settings.parse("tl2,locks=4", properties);

    assertEquals(AlgorithmChoice.TL2, settings.algorithm());
    assertEquals(
        List.of("-Dtacit.algorithm is overridden by the argument algorithm=tl2"),
        settings.warnings());
    assertEquals(List.of(), settings.missedIn(properties));
  }

  @Test
  void propertiesAreCheckedAsArgumentsAre() {
    assertTrue(refusal("", "tacit.chaos=2").startsWith("bad value '2' for -Dtacit.chaos; valid:"));
    assertTrue(refusal("chaos=1", "tacit.serialAfter=never").contains("lets nothing commit"));
    assertEquals(
        List.of(Option.LOCKS), Settings.parse("norec", properties("tacit.locks=4")).ignored());
  }

  @Test
  void aMisspeltPropertyIsNamedAndOthersAreLeftAlone() {
    Properties properties =
        properties("tacit.algoritm=lp", "tacit.agent.jar=a.jar", "tacit.root=.", "tacit.chaos=");

    assertEquals(
        List.of("-Dtacit.algoritm is not a setting; did you mean -Dtacit.algorithm?"),
        Settings.parse("", properties).warnings());
  }

  @Test
  void aLatePropertyIsMissedOnlyIfItWouldChangeSomething() {
    Properties late = properties("tacit.algorithm=TL2", "tacit.chaos=0.1", "tacit.log=warn");

    assertEquals(List.of("tacit.chaos"), Settings.parse("tl2").missedIn(late));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          tl2;chaos=0.1           | not semicolons
          algorithm=tl2;          | not semicolons
          algorithm=tl2 chaos=0.1 | not spaces
          "tl2,chaos=0.1"         | Remove the quotes
          algorithm='tl2'         | Remove the quotes
          report=“out.html”       | Remove the quotes
          """)
  void aWrongSeparatorOrAQuoteGetsAHint(String arguments, String hint) {
    assertTrue(refusal(arguments).contains(hint), refusal(arguments));
  }

  @Test
  void aPathMayHoldWhatLooksLikeAMistake() {
    assertEquals(
        "today's; run 2.html", Settings.parse("report=today's; run 2.html").find(Option.REPORT));
    assertFalse(refusal("algorithm = tl3").contains("Separate"));
  }

  private static String refusal(String arguments, String... properties) {
    return assertThrows(
            BadArgumentException.class, () -> Settings.parse(arguments, properties(properties)))
        .getMessage();
  }

  private static Properties properties(String... pairs) {
    Properties properties = new Properties();
    for (String pair : pairs) {
      String[] parts = pair.split("=", 2);
      properties.setProperty(parts[0], parts[1]);
    }
    return properties;
  }
}
