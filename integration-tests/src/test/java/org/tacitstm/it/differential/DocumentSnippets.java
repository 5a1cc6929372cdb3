package org.tacitstm.it.differential;

import static org.tacitstm.it.differential.Differential.tests;
import static org.tacitstm.it.differential.Snippet.doing;
import static org.tacitstm.it.differential.Snippet.local;
import static org.tacitstm.it.differential.Snippet.on;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.StringReader;
import java.io.StringWriter;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.SAXParserFactory;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamReader;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.w3c.dom.Document;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.helpers.DefaultHandler;

/** Serialization and XML. */
class DocumentSnippets {
  private static final String XML = "<a x='1'><b>text</b><c/></a>";

  /** Deserialization runs this constructor, and not that of the subclass. */
  static class Counted {
    static int made;

    Counted() {
      made++;
    }
  }

  @SuppressWarnings("serial") // The collections are serializable ones.
  private static final class Order extends Counted implements Serializable {
    final List<Object> parts = new ArrayList<>(List.of(LocalDate.of(2020, 1, 2), TimeUnit.DAYS));
    final Map<String, Integer> counts = new ConcurrentHashMap<>(Map.of("a", 1));

    @Override
    public String toString() {
      return parts + " " + counts;
    }
  }

  private record Line(int count, String item) implements Serializable {}

  @TestFactory
  Stream<DynamicTest> serialization() {
    return tests(
        local("a record", () -> read(write(new Line(1, "a")))),
        local("an exception", () -> read(write(new IOException("a")))),
        on(
                "an object, with its superclass's constructor",
                () -> {
                  byte[] bytes = write(new Order());
                  Counted.made = 0;
                  return bytes;
                },
                DocumentSnippets::read)
            .seenAs(bytes -> Counted.made),
        on(
                "a shared stream",
                () -> new ObjectInputStream(new ByteArrayInputStream(write("a", List.of(1)))),
                ObjectInputStream::readObject)
            .seenAs(in -> "")
            .irrevocable());
  }

  @TestFactory
  Stream<DynamicTest> xml() {
    return tests(
        local(
            "a new document",
            () -> {
              Document document =
                  DocumentBuilderFactory.newInstance().newDocumentBuilder().newDocument();
              document.appendChild(document.createElement("a")).setTextContent("text");
              return print(document);
            }),
        local("a query", () -> XPathFactory.newInstance().newXPath().evaluate("/a/b", parse())),
        on(
                "a shared document",
                DocumentSnippets::parse,
                document -> {
                  document.getDocumentElement().appendChild(document.createElement("d"));
                  return print(document);
                })
            .seenAs(DocumentSnippets::print),
        doing(
            "a handler",
            () -> new int[1],
            elements ->
                SAXParserFactory.newInstance()
                    .newSAXParser()
                    .parse(
                        new InputSource(new StringReader(XML)),
                        new DefaultHandler() {
                          @Override
                          public void startElement(
                              String uri, String local, String name, Attributes all) {
                            elements[0]++;
                          }
                        })),
        local("a new pull parser", () -> pullParser().nextTag()),
        on(
                "a shared pull parser",
                DocumentSnippets::pullParser,
                in -> in.next() + in.getLocalName())
            .seenAs(XMLStreamReader::getEventType)
            .kept("XMLStreamReaderImpl.next"));
  }

  private static byte[] write(Object... objects) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      for (Object object : objects) {
        out.writeObject(object);
      }
    }
    return bytes.toByteArray();
  }

  private static Object read(byte[] bytes) throws IOException, ClassNotFoundException {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return in.readObject();
    }
  }

  private static Document parse() throws Exception {
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new InputSource(new StringReader(XML)));
  }

  private static XMLStreamReader pullParser() throws Exception {
    return XMLInputFactory.newDefaultFactory().createXMLStreamReader(new StringReader(XML));
  }

  private static String print(Document document) throws Exception {
    StringWriter text = new StringWriter();
    TransformerFactory.newInstance()
        .newTransformer()
        .transform(new DOMSource(document), new StreamResult(text));
    return text.toString();
  }
}
