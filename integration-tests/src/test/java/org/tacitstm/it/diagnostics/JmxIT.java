package org.tacitstm.it.diagnostics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.management.ManagementFactory;
import java.util.stream.Stream;
import javax.management.Attribute;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;
import javax.management.openmbean.TabularData;
import org.junit.jupiter.api.Test;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Matrix;

/** The bean, as a client that has none of Tacit's classes sees it. */
class JmxIT {
  @Test
  void tracesFromTheStart() {
    Jvm.on(Jdk.current()).agent("jmx=on").run(Client.class, "on").assertQuietSuccess();
  }

  @Test
  void tracesOnlyWhileToldToInStandby() {
    Jvm.on(Matrix.jdk25().orElse(Jdk.current()))
        .agent("jmx=standby")
        .run(Client.class, "standby")
        .assertQuietSuccess();
  }

  static final class Client {
    private static final MBeanServer SERVER = ManagementFactory.getPlatformMBeanServer();

    public static void main(String[] arguments) throws JMException {
      ObjectName bean = new ObjectName("org.tacitstm:type=Tacit");
      Shop shop = new Shop();
      assertEquals(arguments[0].equals("on"), SERVER.getAttribute(bean, "Tracing"));
      if (arguments[0].equals("standby")) {
        shop.sell(1);
        assertEquals(1L, SERVER.getAttribute(bean, "Commits"));
        assertEquals(0, ((CompositeData[]) SERVER.getAttribute(bean, "Methods")).length);
        SERVER.setAttribute(bean, new Attribute("Tracing", true));
      }
      shop.trade();
      SERVER.setAttribute(bean, new Attribute("Tracing", false));
      shop.sell(1);

      assertEquals("auto", SERVER.getAttribute(bean, "Algorithm"));
      assertEquals(2L, SERVER.getAttribute(bean, "Irrevocable"));
      CompositeData sell = find(bean, "Methods", "name", "Shop.sell");
      assertEquals((long) Shop.SALES, sell.get("commits"));
      assertEquals(
          1L, ((TabularData) sell.get("aborts")).get(new Object[] {"PREEMPTED"}).get("value"));
      assertEquals(2L, ((CompositeData) sell.get("writeSet")).get("max"));
      assertEquals(1L, find(bean, "Conflicts", "field", "Shop.stock").get("aborts"));
      assertEquals(2L, find(bean, "IrrevocableCalls", "method", "Shop.visit").get("count"));
      String json = (String) SERVER.invoke(bean, "jsonReport", null, null);
      Reports.only(Reports.parse(json), "conflicts", "field", "Shop.stock");
      assertTrue(((String) SERVER.invoke(bean, "htmlReport", null, null)).contains("Shop.stock"));
    }

    private static CompositeData find(ObjectName bean, String list, String item, String suffix)
        throws JMException {
      return Stream.of((CompositeData[]) SERVER.getAttribute(bean, list))
          .filter(entry -> ((String) entry.get(item)).endsWith(suffix))
          .findFirst()
          .orElseThrow();
    }
  }
}
