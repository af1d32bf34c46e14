<?xml version="1.0" encoding="UTF-8"?>
<dublin_core schema="dc">
  <dcvalue element="identifier" qualifier="other">A1</dcvalue>
  <dcvalue element="type" qualifier="none">Tesis de maestría</dcvalue>
  <dcvalue element="title" qualifier="none">Agua</dcvalue>
  <dcvalue element="creator" qualifier="none">Arvizu, Ximena</dcvalue>
  <dcvalue element="degree" qualifier="name">Maestría en Historia</dcvalue>
  <dcvalue element="degree" qualifier="level">Maestría</dcvalue>
  <dcvalue element="degree" qualifier="grantor">Universidad Nacional Autónoma de México</dcvalue>
  <dcvalue element="publisher" qualifier="none">Universidad Nacional Autónoma de México</dcvalue>
  <dcvalue element="date" qualifier="issued">2019</dcvalue>
  <dcvalue element="subject" qualifier="none">Historia</dcvalue>
  <dcvalue element="subject" qualifier="classification">Humanidades y de las Artes</dcvalue>
  <dcvalue element="rights" qualifier="accessrights">Acceso abierto</dcvalue>
  <dcvalue element="rights" qualifier="holder">La titularidad de los derechos patrimoniales de esta obra pertenece a: Arvizu, Ximena.</dcvalue>
  <dcvalue element="identifier" qualifier="bibliographiccitation">Arvizu, X. (2019). Agua [Tesis de maestría inédita]. Universidad Nacional Autónoma de México.</dcvalue>
</dublin_core>
