package org.tacitstm.it.docs;

import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A {@code java} block of a Markdown page: whole types, members of a class, or statements. What it
 * takes for granted goes in a comment before it, as members: {@code <!-- given: Bank bank; -->}.
 *
 * @param line where its code starts in the page
 */
record Example(int line, String given, String code) {
  private static final Pattern BLOCK =
      Pattern.compile(
          "(?:<!--\\s*given:((?:(?!-->).)*)-->\\s*)?^[ ]*```java[ ]*\\R(.*?)^[ ]*```",
          Pattern.DOTALL | Pattern.MULTILINE);
  private static final Pattern IMPORT = Pattern.compile("(?m)^[ ]*import [\\w.* ]+;");

  private static final String USUAL_IMPORTS =
      Stream.of(
              "java.time",
              "java.util",
              "java.util.concurrent",
              "java.util.concurrent.atomic",
              "java.util.concurrent.locks",
              "java.util.function",
              "org.tacitstm",
              "org.tacitstm.annotation")
          .map(name -> "import " + name + ".*; ")
          .collect(Collectors.joining());

  enum Form {
    TYPES("class %s { %s }", ""),
    MEMBERS("abstract class %s { %s", "}"),
    STATEMENTS("abstract class %s { %s void example() throws Throwable {", "}}");

    private final String opening;
    private final String closing;

    Form(String opening, String closing) {
      this.opening = opening;
      this.closing = closing;
    }
  }

  static List<Example> allIn(String page) {
    return BLOCK
        .matcher(page)
        .results()
        .map(
            block ->
                new Example(
                    (int) page.substring(0, block.start(2)).lines().count() + 1,
                    Objects.requireNonNullElse(block.group(1), ""),
                    block.group(2)))
        .toList();
  }

  /** Returns a compilation unit in which the code is on the same lines as in its page. */
  String source(Form form) {
    String wrapper = "Line" + line;
    StringBuilder head = new StringBuilder("package example; " + USUAL_IMPORTS);
    IMPORT.matcher(given + "\n" + code).results().forEach(found -> head.append(found.group()));
    if (form == Form.TYPES) {
      head.append("import static example.").append(wrapper).append(".*; ");
      head.append("import example.").append(wrapper).append(".*; ");
    }
    head.append(form.opening.formatted(wrapper, IMPORT.matcher(given).replaceAll("")));
    return head.toString().replaceAll("\\R", " ")
        + "\n".repeat(line - 1)
        + IMPORT.matcher(code).replaceAll("")
        + form.closing;
  }
}
