package org.tacitstm.it.docs;

import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.tacitstm.it.harness.Libraries;

/** Compiles the examples of a page in order, so that each sees the types of those before it. */
final class PageCompiler {
  private static final JavaCompiler JAVAC = ToolProvider.getSystemJavaCompiler();

  private final Path folder;

  /** The latest first, since a page may show a class and then show it improved. */
  private final Deque<Path> classPath;

  PageCompiler(Path folder, List<Path> libraries) {
    classPath = new ArrayDeque<>(libraries);
    this.folder = folder;
  }

  /** Returns the errors, each with its line in the page. */
  List<String> compile(Example example) throws IOException {
    Path output = Files.createTempDirectory(folder, "classes");
    List<String> errors = List.of();
    List<String> syntaxErrors = List.of();
    for (Example.Form form : Example.Form.values()) {
      syntaxErrors = run(example.source(form), output, JavacTask::parse);
      if (syntaxErrors.isEmpty()) {
        List<String> found = run(example.source(form), output, JavacTask::call);
        if (found.isEmpty()) {
          classPath.addFirst(output);
          return found;
        }
        errors = errors.isEmpty() ? found : errors;
      }
    }
    return errors.isEmpty() ? syntaxErrors : errors;
  }

  private interface Phase {
    Object run(JavacTask task) throws IOException;
  }

  private List<String> run(String source, Path output, Phase phase) throws IOException {
    JavaFileObject file =
        new SimpleJavaFileObject(URI.create("page:/Example.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return source;
          }

          @Override
          public boolean isNameCompatible(String className, Kind kind) {
            return !className.contains("-"); // Any public class, but no module-info.
          }
        };
    String path = Libraries.asPathOption(classPath.toArray(Path[]::new));
    List<String> options =
        List.of("-source", "17", "-proc:none", "-d", output.toString(), "-cp", path);
    DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
    phase.run((JavacTask) JAVAC.getTask(null, null, diagnostics, options, null, List.of(file)));
    return diagnostics.getDiagnostics().stream()
        .filter(found -> found.getKind() == Diagnostic.Kind.ERROR)
        .map(error -> "line " + error.getLineNumber() + ": " + error.getMessage(Locale.ROOT))
        .toList();
  }
}
