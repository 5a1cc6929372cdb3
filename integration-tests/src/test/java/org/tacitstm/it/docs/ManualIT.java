package org.tacitstm.it.docs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.AliasFor;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.TransactionManager;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.harness.Libraries;

/** The examples in the README and the manual. */
class ManualIT {
  private static final Path ROOT = Path.of(System.getProperty("tacit.root"));

  @TempDir Path folder;

  static List<Path> pages() throws IOException {
    try (Stream<Path> top = Files.list(ROOT);
        Stream<Path> manual = Files.walk(ROOT.resolve("docs"))) {
      return Stream.concat(top, manual)
          .filter(file -> file.toString().endsWith(".md"))
          .map(ROOT::relativize)
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyJavaExampleCompiles(Path page) throws IOException {
    String text = Files.readString(ROOT.resolve(page));

    assertEquals(
        text.lines().filter(line -> line.matches("(?i).*(```|~~~)\\s*java\\b.*")).count(),
        Example.allIn(text).size(),
        "blocks recognized in " + page);
    assertEquals(List.of(), errors(text), page::toString);
  }

  @Test
  void aFaultyExampleIsReportedWithItsLine() throws IOException {
    String page =
        """
        ```java
        class Bank { @Atomic void close() {} }
        ```
        <!-- given: Bank bank; -->
        ```java
        import java.io.File;
        bank.close();
        bank.open(new File("."));
        ```
        """;

    List<String> errors = errors(page);

    assertEquals(1, errors.size(), errors::toString);
    assertTrue(errors.get(0).matches("(?s)line 8: .*open.*"), errors::toString);
  }

  @Test
  void theMavenSetUpIsThatOfTheProjectWhichIsBuilt() throws IOException {
    String pom = Files.readString(ROOT.resolve("integration-tests/consumer/pom.xml"));
    List<String> blocks =
        Pattern.compile("(?s)```xml(.*?)```")
            .matcher(Files.readString(ROOT.resolve("docs/getting-started.md")))
            .results()
            .map(block -> block.group(1))
            .toList();

    assertFalse(blocks.isEmpty());
    for (String block : blocks) {
      assertTrue(pom.replaceAll("\\s", "").contains(block.replaceAll("\\s", "")), block);
    }
  }

  private List<String> errors(String page) throws IOException {
    PageCompiler compiler =
        new PageCompiler(
            folder,
            List.of(
                Libraries.containing(Stm.class),
                Libraries.containing(Atomic.class),
                Libraries.containing(HikariDataSource.class),
                Libraries.containing(JdbcTemplate.class),
                Libraries.containing(Configuration.class),
                Libraries.containing(Autowired.class),
                Libraries.containing(AliasFor.class),
                Libraries.containing(TransactionManager.class),
                ROOT.resolve("runtime/target/test-classes")));
    List<String> errors = new ArrayList<>();
    for (Example example : Example.allIn(page)) {
      errors.addAll(compiler.compile(example));
    }
    return errors;
  }
}
