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
  <artifactId>safesched-importers</artifactId>
  <description>Task systems from other people's tables, models and traces.</description>

  <dependencies>
    <dependency>
      <groupId>org.safesched</groupId>
      <artifactId>safesched-shields</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
