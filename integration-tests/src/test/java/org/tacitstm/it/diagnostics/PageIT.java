package org.tacitstm.it.diagnostics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.diagnostics.Reports.number;
import static org.tacitstm.it.diagnostics.Reports.text;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;

/** The page as a browser shows it, and names that look like markup in both formats. */
class PageIT {
  private static final String FIELD = "<img src=x>\"&lt'\\{}größe";
  private static final String SOURCE_FILE = "</code><script>document.title='x'</script>\t.java";

  private static final String MEASURE =
      """
      const all = selector => [...wide.querySelectorAll(selector)];
      const row = (section, name) =>
          all(section + " tbody").flatMap(group => [...group.rows])
              .find(candidate => candidate.innerText.includes(name));
      const filled = bar => [...bar.children].reduce((sum, part) => sum + part.offsetWidth, 0);
      const overflow = page => page.documentElement.scrollWidth - page.documentElement.clientWidth;
      const bars = all("#methods .bar");
      return {
        title: wide.title,
        foreign: all("script, img, link, iframe, object, [src], a:not([href^='#'])").length,
        deadLinks: all("a").filter(link => !wide.querySelector(link.hash)).length,
        sales: row("#methods", "Shop.sell").cells[1].firstChild.textContent,
        aborts: wide.querySelector("#aborts").innerText,
        conflicts: wide.querySelector("#conflicts").textContent,
        calls: wide.querySelector("#irrevocable").textContent,
        gapAfterLongestBar: bars[0].offsetWidth - Math.max(...bars.map(filled)),
        fieldBar: filled(row("#conflicts", "Shop.stock").querySelector(".bar")),
        colours: new Set(all("#methods .key i").map(
            key => wide.defaultView.getComputedStyle(key).backgroundColor)).size,
        overflow: overflow(wide) + overflow(narrow),
      };
      """;

  @TempDir Path folder;

  @Test
  void showsTheFactsAndKeepsNamesAsText() throws IOException {
    JsonObject page = Browser.evaluate(report("report.html"), MEASURE);

    assertEquals("Tacit report", text(page, "title"));
    assertEquals(0, number(page, "foreign"));
    assertEquals(0, number(page, "deadLinks"));
    assertEquals(Shop.SALES, number(page, "sales"));
    assertContains("PREEMPTED", text(page, "aborts"));
    assertContains("OddNames." + FIELD, text(page, "conflicts"));
    assertContains("1 abort had no field to blame", text(page, "conflicts"));
    assertContains("OddNames.print(" + SOURCE_FILE + ":", text(page, "calls"));
    assertContains("Use ThreadLocalRandom", text(page, "calls"));
    assertTrue(Math.abs(number(page, "gapAfterLongestBar")) <= 2, page::toString);
    assertTrue(number(page, "fieldBar") > 100, page::toString);
    assertEquals(3, number(page, "colours"));
    assertEquals(0, number(page, "overflow"));
  }

  @Test
  void keepsNamesAsTextInJson() throws IOException {
    JsonObject report = Reports.parse(Files.readString(report("report.json")));
    Reports.only(report, "conflicts", "field", "OddNames." + FIELD);
    Reports.only(report, "irrevocableCalls", "source", "(" + SOURCE_FILE + ":");
  }

  private Path report(String name) throws IOException {
    Path classes = folder.resolve("classes");
    OddNames.copyTo(classes, FIELD, SOURCE_FILE);
    Jvm.on(Jdk.current())
        .agent("report=" + folder.resolve(name))
        .flags("-XX:TieredStopAtLevel=1", "-Duser.language=de", "-Dfile.encoding=US-ASCII")
        .classPath(classes)
        .alsoOnClassPath(Jvm.testClassPath().toArray(Path[]::new))
        .run(OddNames.class)
        .assertQuietSuccess();
    return folder.resolve(name);
  }

  private static void assertContains(String expected, String actual) {
    assertTrue(actual.contains(expected), () -> expected + " is not in: " + actual);
  }
}
