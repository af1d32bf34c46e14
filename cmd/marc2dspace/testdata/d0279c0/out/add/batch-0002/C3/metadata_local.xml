<?xml version="1.0" encoding="UTF-8"?>
<dublin_core schema="local">
  <dcvalue element="subject" qualifier="cti">4</dcvalue>
</dublin_core>
