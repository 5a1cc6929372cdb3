package org.tacitstm.it.differential;

import static org.tacitstm.it.differential.Differential.tests;
import static org.tacitstm.it.differential.Snippet.doing;
import static org.tacitstm.it.differential.Snippet.local;
import static org.tacitstm.it.differential.Snippet.on;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.io.File;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.net.Socket;
import java.net.URI;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.nio.file.spi.FileSystemProvider;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneRules;
import java.time.zone.ZoneRulesException;
import java.time.zone.ZoneRulesProvider;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TimeZone;
import java.util.UUID;
import java.util.stream.Stream;
import javax.net.SocketFactory;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Where calls that mostly run as written meet tracked state or the application's code. */
@SuppressWarnings("deprecation") // URL's constructors, which JDK 17 has no other form of.
class AsWrittenSnippets {
  private static final long FAR_AHEAD = Instant.parse("2200-01-01T00:00:00Z").toEpochMilli();

  @TestFactory
  Stream<DynamicTest> stateThatTrackedCodeChanges() {
    return tests(
        on(
                "a zone's rule for the far future",
                () -> TimeZone.getTimeZone("Europe/Paris"),
                zone -> {
                  zone.setRawOffset(zone.getRawOffset() + 1);
                  return zone.getOffset(FAR_AHEAD);
                })
            .seenAs(zone -> zone.getRawOffset() + " " + zone.getOffset(FAR_AHEAD))
            .irrevocable(),
        on(
                "a trace that was just set",
                Exception::new,
                shared -> {
                  shared.setStackTrace(new StackTraceElement[0]);
                  return shared.getStackTrace().length;
                })
            .seenAs(shared -> shared.getStackTrace().length > 0)
            .irrevocable(),
        on(
            "bytes that name an identifier",
            () -> new byte[4],
            bytes -> {
              bytes[0]++;
              return UUID.nameUUIDFromBytes(bytes);
            }),
        local(
            "a new object's monitor",
            () -> {
              Object lock = new Object();
              synchronized (lock) {
                return Thread.holdsLock(lock);
              }
            }));
  }

  @TestFactory
  Stream<DynamicTest> registries() {
    return tests(
        doing("a provider of zones", Zones::new, Zones::register)
            .seenAs(
                zones ->
                    zones.isRegistered() + " " + ZoneId.getAvailableZoneIds().contains(zones.id))
            .kept("registerProvider"));
  }

  @TestFactory
  Stream<DynamicTest> callbacks() {
    return tests(
        on(
                "a type's name",
                CountingType::new,
                type -> {
                  type.calls++;
                  return type.getTypeName();
                })
            .seenAs(type -> type.calls),
        on(
                "a type that the JDK's is compared with",
                CountingType::new,
                type -> ArrayList.class.getGenericSuperclass().equals(type))
            .seenAs(type -> type.calls),
        on(
                "an annotated element",
                CountingType::new,
                element ->
                    element.isAnnotationPresent(Deprecated.class)
                        + " "
                        + element.getAnnotationsByType(Deprecated.class).length)
            .seenAs(element -> element.calls),
        on(
                "a file's subclass",
                CountingFile::new,
                file ->
                    new File("a").compareTo(file)
                        + file.getAbsolutePath()
                        + file.hashCode()
                        + file.getAbsoluteFile()
                        + file.getParentFile()
                        + file.isAbsolute())
            .seenAs(file -> file.calls),
        on(
                "a URL's handler",
                CountingHandler::new,
                handler -> handler.url + " " + handler.url.toURI())
            .seenAs(handler -> handler.calls),
        on(
                "a handler that parses",
                CountingHandler::new,
                handler -> new URL(handler.url, "b").getPath())
            .seenAs(handler -> handler.calls)
            .irrevocable());
  }

  @TestFactory
  Stream<DynamicTest> results() {
    return tests(
        local(
            "a locale that is built from a tag",
            () ->
                new Locale.Builder()
                    .setLocale(Locale.forLanguageTag("th-u-nu-thai"))
                    .setLanguageTag("de-CH-u-nu-arab")
                    .build()),
        local("an enclosing method", () -> enclosing().trySetAccessible()),
        doing(
                "an image's array",
                AsWrittenSnippets::image,
                image -> ((DataBufferInt) image.getRaster().getDataBuffer()).getData()[0]++)
            .seenAs(image -> image.getRGB(0, 0))
            .irrevocable()
            .warns("getData"),
        doing("an image's pixel", AsWrittenSnippets::image, image -> image.setRGB(0, 0, 7))
            .seenAs(image -> image.getRGB(0, 0))
            .kept("setRGB"));
  }

  @TestFactory
  Stream<DynamicTest> settingsOfInputAndOutput() {
    return tests(
        doing("a socket's option", Socket::new, socket -> socket.setSoTimeout(7))
            .seenAs(Socket::getSoTimeout)
            .kept("Socket.setSoTimeout"),
        doing(
                "a new socket's option",
                () -> "",
                unused -> {
                  try (Socket socket = SocketFactory.getDefault().createSocket()) {
                    socket.setSoTimeout(7);
                  }
                })
            .irrevocable(),
        doing(
                "a connection's header",
                AsWrittenSnippets::connection,
                each -> each.addRequestProperty("a", "b"))
            .seenAs(each -> each.getRequestProperties().get("a"))
            .kept("addRequestProperty"),
        doing(
                "a new connection's header",
                () -> "",
                unused -> connection().setRequestProperty("a", "b"))
            .irrevocable(),
        on(
                "an iterator over services",
                () -> ServiceLoader.load(FileSystemProvider.class).iterator(),
                each -> each.next().getScheme())
            .seenAs(each -> "")
            .kept("ServiceLoader$"),
        doing(
                "a new iterator over services",
                () -> "",
                unused -> ServiceLoader.load(FileSystemProvider.class).iterator().next())
            .irrevocable());
  }

  /** It is never connected. */
  private static URLConnection connection() throws Exception {
    return URI.create("http://example.invalid/").toURL().openConnection();
  }

  private static BufferedImage image() {
    return new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB);
  }

  private static Method enclosing() {
    return new Object() {}.getClass().getEnclosingMethod();
  }

  private static final class Zones extends ZoneRulesProvider {
    final String id = "Snippet/" + UUID.randomUUID();

    void register() {
      if (!isRegistered()) {
        registerProvider(this);
      }
    }

    boolean isRegistered() {
      try {
        return ZoneId.of(id).getRules().isFixedOffset();
      } catch (ZoneRulesException unknown) {
        return false;
      }
    }

    @Override
    protected Set<String> provideZoneIds() {
      return Set.of(id);
    }

    @Override
    protected ZoneRules provideRules(String zoneId, boolean forCaching) {
      return ZoneOffset.UTC.getRules();
    }

    @Override
    protected NavigableMap<String, ZoneRules> provideVersions(String zoneId) {
      return Collections.emptyNavigableMap();
    }
  }

  private static final class CountingType implements ParameterizedType, AnnotatedElement {
    int calls;

    @Override
    public Type[] getActualTypeArguments() {
      return new Type[0];
    }

    @Override
    public Type getRawType() {
      calls++;
      return List.class;
    }

    @Override
    public @Nullable Type getOwnerType() {
      return null;
    }

    @Override
    public <T extends Annotation> @Nullable T getAnnotation(Class<T> type) {
      calls++;
      return null;
    }

    @Override
    public Annotation[] getAnnotations() {
      return getDeclaredAnnotations();
    }

    @Override
    public Annotation[] getDeclaredAnnotations() {
      calls++;
      return new Annotation[0];
    }

    @Override
    public String toString() {
      return "type" + calls;
    }
  }

  @SuppressWarnings("serial")
  private static final class CountingFile extends File {
    int calls;

    CountingFile() {
      super("a");
    }

    @Override
    public String getPath() {
      calls++;
      return "a";
    }
  }

  private static final class CountingHandler extends URLStreamHandler {
    final URL url;
    int calls;

    CountingHandler() throws Exception {
      url = new URL("snippet", "", -1, "/a", this);
    }

    @Override
    protected URLConnection openConnection(URL unused) {
      throw new UnsupportedOperationException();
    }

    @Override
    protected void parseURL(URL parsed, String text, int start, int limit) {
      calls++;
      super.parseURL(parsed, text, start, limit);
    }

    @Override
    protected String toExternalForm(URL named) {
      return named.getPath() + calls++;
    }
  }
}
