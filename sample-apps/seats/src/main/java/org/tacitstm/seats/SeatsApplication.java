package org.tacitstm.seats;

import javax.sql.DataSource;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.jdbc.autoconfigure.DataSourceProperties;
import org.springframework.context.annotation.Bean;
import org.tacitstm.Stm;
import org.tacitstm.jdbc.AtomicDataSource;
import org.tacitstm.spring.AtomicTransactionManager;

/** A seat-reservation service whose requests are transactions over memory and a database. */
@SpringBootApplication
public class SeatsApplication {
  public static void main(String[] arguments) {
    Stm.requireAgent();
    SpringApplication.run(SeatsApplication.class, arguments);
  }

  @Bean
  DataSource dataSource(DataSourceProperties properties) {
    return AtomicDataSource.wrap(properties.initializeDataSourceBuilder().build());
  }

  @Bean
  AtomicTransactionManager transactionManager(DataSource dataSource) {
    return new AtomicTransactionManager(dataSource);
  }
}
