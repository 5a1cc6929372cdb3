package org.tacitstm.it.install;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Libraries;
import org.tacitstm.it.harness.Matrix;

/** An application in a named module that exports and opens nothing. */
class ModulesIT {
  private static final String MAIN =
      """
      package shop;

      import java.util.*;
      import org.tacitstm.Stm;
      import org.tacitstm.annotation.Atomic;

      public class Main {
        private static final List<String> orders = new ArrayList<>();

        @Atomic
        private static void orderAndFail() {
          List.of("a", "b").forEach(item -> orders.add(item));
          throw new IllegalArgumentException();
        }

        public static void main(String[] arguments) {
          Stm.atomic(() -> orders.add("kept"));
          try {
            orderAndFail();
          } catch (IllegalArgumentException thrown) {
            System.out.println(orders + " " + thrown.getStackTrace()[0]);
            System.out.println(Stm.statistics().commits());
          }
        }
      }
      """;

  @TempDir Path folder;

  @Test
  void canRequireTheLibraries() throws IOException {
    check(
        "requires org.tacitstm; requires org.tacitstm.annotation;",
        Libraries.containing(Stm.class),
        Libraries.containing(Atomic.class));
  }

  @Test
  void canRequireTheAgentsJar() throws IOException {
    check("requires org.tacitstm.agent;", Jvm.agentJar());
  }

  private void check(String requires, Path... modules) throws IOException {
    Path classes = folder.resolve("classes");
    Path main = Files.writeString(folder.resolve("Main.java"), MAIN);
    Path descriptor =
        Files.writeString(folder.resolve("module-info.java"), "module shop {" + requires + "}");
    String tacit = Libraries.asPathOption(modules);
    Jvm plain = Jvm.on(Jdk.current()).classPath(new Path[0]);
    plain.compile(classes, "-p", tacit, main.toString(), descriptor.toString());
    String[] launch = {"-p", tacit + File.pathSeparator + classes, "-m", "shop/shop.Main"};

    for (Jdk jdk : Matrix.jdks()) {
      assertEquals(
          List.of("[kept] shop/shop.Main.orderAndFail(Main.java:13)", "1"),
          Jvm.on(jdk).classPath(new Path[0]).agent().run(launch).assertQuietSuccess().lines());
    }
    Exit forgotten = plain.run(launch);
    assertTrue(forgotten.stderr().contains("-javaagent:"), forgotten::toString);
  }
}
