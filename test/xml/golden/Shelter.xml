<?xml version="1.0" encoding="utf-8"?>
<Shelter xmlns:xsd="http://www.w3.org/2001/XMLSchema" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <title>Café</title>
  <star xsi:type="Dog">
    <name>Rex</name>
    <bark>3</bark>
  </star>
  <animals>
    <Animal xsi:type="Feline">
      <name>Tom</name>
      <lives>9</lives>
    </Animal>
    <Animal xsi:nil="true" />
  </animals>
  <capacity xsi:nil="true" />
  <rooms>
    <ArrayOfInt>
      <int>1</int>
      <int>2</int>
    </ArrayOfInt>
  </rooms>
  <opened>2020-01-02T03:04:05Z</opened>
  <access>Read Write</access>
  <logo>AQI=</logo>
  <extra xsi:type="xsd:int">5</extra>
</Shelter>