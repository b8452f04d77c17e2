<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.safesched</groupId>
    <artifactId>safesched</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>safesched-device</artifactId>
  <description>Exports a shield and a policy as a C library.</description>

  <dependencies>
    <dependency>
      <groupId>org.safesched</groupId>
      <artifactId>safesched-agents</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.safesched</groupId>
      <artifactId>safesched-importers</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.safesched</groupId>
      <artifactId>safesched-training</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>.</directory>
        <targetPath>org/safesched/device/internal/c</targetPath>
        <includes><include>library/</include><include>policies/</include><include>ports/</include><include>examples/</include></includes>
      </resource>
    </resources>
  </build>
</project>
