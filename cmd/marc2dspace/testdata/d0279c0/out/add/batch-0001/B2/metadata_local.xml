<?xml version="1.0" encoding="UTF-8"?>
<dublin_core schema="local">
  <dcvalue element="subject" qualifier="cti">4</dcvalue>
  <dcvalue element="date" qualifier="embargoEnd">2030-06-01</dcvalue>
</dublin_core>
