<?xml version="1.0" encoding="UTF-8"?>
<dspace-dc-types>
  <dc-type>
    <schema>dc</schema>
    <element>audience</element>
    <scope_note>Audiencia</scope_note>
  </dc-type>
  <dc-type>
    <schema>dc</schema>
    <element>contributor</element>
    <qualifier>translator</qualifier>
    <scope_note>Traductor(a)</scope_note>
  </dc-type>
  <dc-type>
    <schema>dc</schema>
    <element>degree</element>
    <qualifier>department</qualifier>
    <scope_note>Facultad, escuela o programa que otorga el grado académico</scope_note>
  </dc-type>
  <dc-type>
    <schema>dc</schema>
    <element>degree</element>
    <qualifier>grantor</qualifier>
    <scope_note>Institución que otorga el grado académico</scope_note>
  </dc-type>
  <dc-type>
    <schema>dc</schema>
    <element>degree</element>
    <qualifier>level</qualifier>
    <scope_note>Nivel académico del grado</scope_note>
  </dc-type>
  <dc-type>
    <schema>dc</schema>
    <element>degree</element>
    <qualifier>name</qualifier>
    <scope_note>Nombre del grado académico</scope_note>
  </dc-type>
  <dc-type>
    <schema>dc</schema>
    <element>description</element>
    <qualifier>repository</qualifier>
    <scope_note>Nombre del repositorio</scope_note>
  </dc-type>
  <dc-type>
    <schema>dc</schema>
    <element>identifier</element>
    <qualifier>bibliographiccitation</qualifier>
    <scope_note>Referencia bibliográfica</scope_note>
  </dc-type>
  <dc-type>
    <schema>dc</schema>
    <element>identifier</element>
    <qualifier>indautor</qualifier>
    <scope_note>Número de INDAUTOR</scope_note>
  </dc-type>
  <dc-type>
    <schema>dc</schema>
    <element>identifier</element>
    <qualifier>isan</qualifier>
    <scope_note>ISAN</scope_note>
  </dc-type>
  <dc-type>
    <schema>dc</schema>
    <element>identifier</element>
    <qualifier>url</qualifier>
    <scope_note>URL del recurso digital</scope_note>
  </dc-type>
  <dc-type>
    <schema>dc</schema>
    <element>publisher</element>
    <qualifier>location</qualifier>
    <scope_note>Lugar de publicación</scope_note>
  </dc-type>
  <dc-type>
    <schema>dc</schema>
    <element>relation</element>
    <qualifier>ispartofbook</qualifier>
    <scope_note>Es parte del libro</scope_note>
  </dc-type>
  <dc-type>
    <schema>dc</schema>
    <element>relation</element>
    <qualifier>ispartofevent</qualifier>
    <scope_note>Es parte del evento</scope_note>
  </dc-type>
  <dc-type>
    <schema>dc</schema>
    <element>relation</element>
    <qualifier>ispartofjournal</qualifier>
    <scope_note>Es parte de la revista</scope_note>
  </dc-type>
  <dc-type>
    <schema>dc</schema>
    <element>rights</element>
    <qualifier>accessrights</qualifier>
    <scope_note>Derechos de acceso</scope_note>
  </dc-type>
  <dc-type>
    <schema>local</schema>
    <element>date</element>
    <qualifier>embargoEnd</qualifier>
    <scope_note>Fecha de fin del embargo</scope_note>
  </dc-type>
  <dc-type>
    <schema>local</schema>
    <element>name</element>
    <qualifier>corporate</qualifier>
    <scope_note>Nombre de una entidad autora o colaboradora</scope_note>
  </dc-type>
  <dc-type>
    <schema>local</schema>
    <element>person</element>
    <qualifier>identifier</qualifier>
    <scope_note>Identificador de una persona</scope_note>
  </dc-type>
  <dc-type>
    <schema>local</schema>
    <element>subject</element>
    <qualifier>cti</qualifier>
    <scope_note>Área del conocimiento del Repositorio Nacional</scope_note>
  </dc-type>
</dspace-dc-types>
