<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis simplifyDrawingHints="0" symbologyReferenceScale="-1" simplifyAlgorithm="0" hasScaleBasedVisibilityFlag="0" maxScale="0" simplifyDrawingTol="1" readOnly="0" styleCategories="AllStyleCategories" version="3.22.16-Białowieża" simplifyMaxScale="1" minScale="100000000" labelsEnabled="1" simplifyLocal="1">
  <flags>
    <Identifiable>1</Identifiable>
    <Removable>1</Removable>
    <Searchable>1</Searchable>
    <Private>0</Private>
  </flags>
  <temporal enabled="1" limitMode="0" fixedDuration="0" accumulate="0" startField="" endField="" durationUnit="min" startExpression="datetime_from_epoch(1000 * (floor(&quot;epoch_s&quot; + &quot;time_rate&quot; * &quot;start_s&quot;) - if(@map_start_time IS NULL, 0, 86400)))" mode="4" endExpression="datetime_from_epoch(1000 * (ceil(&quot;epoch_s&quot; + &quot;time_rate&quot; * &quot;end_s&quot;) + if(@map_start_time IS NULL, 0, 86400)))" durationField="">
    <fixedRange>
      <start></start>
      <end></end>
    </fixedRange>
  </temporal>
  <renderer-v2 referencescale="-1" forceraster="0" enableorderby="0" type="RuleRenderer" symbollevels="0">
    <rules key="{f6652c92-0e63-452f-92e9-4e7d946198ca}">
      <rule symbol="0" filter="&quot;track_id&quot; &lt;> '' AND abs(2 * ((coalesce(@temporal_labeling_ms, round((epoch(@map_start_time) - &quot;epoch_s&quot; * 1000) / &quot;time_rate&quot;), 0) + 0.5) / 1000) - &quot;start_s&quot; - &quot;end_s&quot;) &lt; &quot;end_s&quot; - &quot;start_s&quot;" key="{8549552a-e2d9-45f9-b8a1-0485adea32ae}"/>
    </rules>
    <symbols>
      <symbol clip_to_extent="0" name="0" force_rhr="0" alpha="1" type="line">
        <data_defined_properties>
          <Option type="Map">
            <Option name="name" value="" type="QString"/>
            <Option name="properties"/>
            <Option name="type" value="collection" type="QString"/>
          </Option>
        </data_defined_properties>
        <layer enabled="1" locked="0" pass="0" class="GeometryGenerator">
          <Option type="Map">
            <Option name="SymbolType" value="Marker" type="QString"/>
            <Option name="geometryModifier" value="with_variable('t', ((coalesce(@temporal_labeling_ms, round((epoch(@map_start_time) - &quot;epoch_s&quot; * 1000) / &quot;time_rate&quot;), 0) + 0.5) / 1000), with_variable('n', num_points($geometry) - 1, with_variable('i', 1, with_variable('i', if(z(point_n($geometry, min(@i + 4, @n))) &lt;= @t, min(@i + 4, @n), @i), with_variable('i', if(z(point_n($geometry, min(@i + 2, @n))) &lt;= @t, min(@i + 2, @n), @i), with_variable('i', if(z(point_n($geometry, min(@i + 1, @n))) &lt;= @t, min(@i + 1, @n), @i), with_variable('a', point_n($geometry, @i), with_variable('b', point_n($geometry, @i + 1), with_variable('f', (@t - 0.0005 - z(@a)) / (z(@b) - z(@a)), make_point(x(@a) + @f * (x(@b) - x(@a)), y(@a) + @f * (y(@b) - y(@a))))))))))))" type="QString"/>
            <Option name="units" value="MapUnit" type="QString"/>
          </Option>
          <prop v="Marker" k="SymbolType"/>
          <prop v="with_variable('t', ((coalesce(@temporal_labeling_ms, round((epoch(@map_start_time) - &quot;epoch_s&quot; * 1000) / &quot;time_rate&quot;), 0) + 0.5) / 1000), with_variable('n', num_points($geometry) - 1, with_variable('i', 1, with_variable('i', if(z(point_n($geometry, min(@i + 4, @n))) &lt;= @t, min(@i + 4, @n), @i), with_variable('i', if(z(point_n($geometry, min(@i + 2, @n))) &lt;= @t, min(@i + 2, @n), @i), with_variable('i', if(z(point_n($geometry, min(@i + 1, @n))) &lt;= @t, min(@i + 1, @n), @i), with_variable('a', point_n($geometry, @i), with_variable('b', point_n($geometry, @i + 1), with_variable('f', (@t - 0.0005 - z(@a)) / (z(@b) - z(@a)), make_point(x(@a) + @f * (x(@b) - x(@a)), y(@a) + @f * (y(@b) - y(@a))))))))))))" k="geometryModifier"/>
          <prop v="MapUnit" k="units"/>
          <data_defined_properties>
            <Option type="Map">
              <Option name="name" value="" type="QString"/>
              <Option name="properties"/>
              <Option name="type" value="collection" type="QString"/>
            </Option>
          </data_defined_properties>
          <symbol clip_to_extent="1" name="@0@0" force_rhr="0" alpha="1" type="marker">
            <data_defined_properties>
              <Option type="Map">
                <Option name="name" value="" type="QString"/>
                <Option name="properties"/>
                <Option name="type" value="collection" type="QString"/>
              </Option>
            </data_defined_properties>
            <layer enabled="1" locked="0" pass="0" class="SimpleMarker">
              <Option type="Map">
                <Option name="angle" value="0" type="QString"/>
                <Option name="cap_style" value="square" type="QString"/>
                <Option name="color" value="209,73,91,255" type="QString"/>
                <Option name="horizontal_anchor_point" value="1" type="QString"/>
                <Option name="joinstyle" value="bevel" type="QString"/>
                <Option name="name" value="circle" type="QString"/>
                <Option name="offset" value="0,0" type="QString"/>
                <Option name="offset_map_unit_scale" value="3x:0,0,0,0,0,0" type="QString"/>
                <Option name="offset_unit" value="MM" type="QString"/>
                <Option name="outline_color" value="255,255,255,255" type="QString"/>
                <Option name="outline_style" value="solid" type="QString"/>
                <Option name="outline_width" value="1" type="QString"/>
                <Option name="outline_width_map_unit_scale" value="3x:0,0,0,0,0,0" type="QString"/>
                <Option name="outline_width_unit" value="Pixel" type="QString"/>
                <Option name="scale_method" value="diameter" type="QString"/>
                <Option name="size" value="2" type="QString"/>
                <Option name="size_map_unit_scale" value="3x:0,0,0,0,0,0" type="QString"/>
                <Option name="size_unit" value="Pixel" type="QString"/>
                <Option name="vertical_anchor_point" value="1" type="QString"/>
              </Option>
              <prop v="0" k="angle"/>
              <prop v="square" k="cap_style"/>
              <prop v="209,73,91,255" k="color"/>
              <prop v="1" k="horizontal_anchor_point"/>
              <prop v="bevel" k="joinstyle"/>
              <prop v="circle" k="name"/>
              <prop v="0,0" k="offset"/>
              <prop v="3x:0,0,0,0,0,0" k="offset_map_unit_scale"/>
              <prop v="MM" k="offset_unit"/>
              <prop v="255,255,255,255" k="outline_color"/>
              <prop v="solid" k="outline_style"/>
              <prop v="1" k="outline_width"/>
              <prop v="3x:0,0,0,0,0,0" k="outline_width_map_unit_scale"/>
              <prop v="Pixel" k="outline_width_unit"/>
              <prop v="diameter" k="scale_method"/>
              <prop v="2" k="size"/>
              <prop v="3x:0,0,0,0,0,0" k="size_map_unit_scale"/>
              <prop v="Pixel" k="size_unit"/>
              <prop v="1" k="vertical_anchor_point"/>
              <data_defined_properties>
                <Option type="Map">
                  <Option name="name" value="" type="QString"/>
                  <Option name="properties" type="Map">
                    <Option name="size" type="Map">
                      <Option name="active" value="true" type="bool"/>
                      <Option name="expression" value="7 * coalesce(@temporal_labeling_zoom, 1)" type="QString"/>
                      <Option name="type" value="3" type="int"/>
                    </Option>
                  </Option>
                  <Option name="type" value="collection" type="QString"/>
                </Option>
              </data_defined_properties>
            </layer>
          </symbol>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings calloutType="simple">
      <text-style capitalization="0" fontSizeUnit="Pixel" fontLetterSpacing="0" useSubstitutions="0" fieldName="text" textOpacity="1" fontItalic="0" fontSizeMapUnitScale="3x:0,0,0,0,0,0" fontWordSpacing="0" allowHtml="0" fontStrikeout="0" fontUnderline="0" legendString="Aa" textOrientation="horizontal" namedStyle="Semibold" fontWeight="63" fontFamily="Open Sans" fontSize="13" fontKerning="1" textColor="38,50,62,255" isExpression="0" previewBkgrdColor="255,255,255,255" multilineHeight="1" blendMode="0">
        <families/>
        <text-buffer bufferNoFill="1" bufferOpacity="1" bufferBlendMode="0" bufferSizeUnits="Pixel" bufferJoinStyle="128" bufferDraw="1" bufferSizeMapUnitScale="3x:0,0,0,0,0,0" bufferColor="255,255,255,255" bufferSize="3"/>
        <text-mask maskSize="1.5" maskSizeMapUnitScale="3x:0,0,0,0,0,0" maskedSymbolLayers="" maskEnabled="0" maskType="0" maskOpacity="1" maskSizeUnits="MM" maskJoinStyle="128"/>
        <background shapeBorderWidthUnit="MM" shapeSizeMapUnitScale="3x:0,0,0,0,0,0" shapeSizeType="0" shapeRadiiY="0" shapeFillColor="255,255,255,255" shapeBorderWidth="0" shapeSizeY="0" shapeOpacity="1" shapeSVGFile="" shapeRotationType="0" shapeRadiiX="0" shapeOffsetMapUnitScale="3x:0,0,0,0,0,0" shapeBorderWidthMapUnitScale="3x:0,0,0,0,0,0" shapeBorderColor="128,128,128,255" shapeRadiiUnit="MM" shapeBlendMode="0" shapeDraw="0" shapeOffsetX="0" shapeRotation="0" shapeSizeX="0" shapeOffsetY="0" shapeType="0" shapeJoinStyle="64" shapeRadiiMapUnitScale="3x:0,0,0,0,0,0" shapeOffsetUnit="MM" shapeSizeUnit="MM">
          <symbol clip_to_extent="1" name="fillSymbol" force_rhr="0" alpha="1" type="fill">
            <data_defined_properties>
              <Option type="Map">
                <Option name="name" value="" type="QString"/>
                <Option name="properties"/>
                <Option name="type" value="collection" type="QString"/>
              </Option>
            </data_defined_properties>
            <layer enabled="1" locked="0" pass="0" class="SimpleFill">
              <Option type="Map">
                <Option name="border_width_map_unit_scale" value="3x:0,0,0,0,0,0" type="QString"/>
                <Option name="color" value="255,255,255,255" type="QString"/>
                <Option name="joinstyle" value="bevel" type="QString"/>
                <Option name="offset" value="0,0" type="QString"/>
                <Option name="offset_map_unit_scale" value="3x:0,0,0,0,0,0" type="QString"/>
                <Option name="offset_unit" value="MM" type="QString"/>
                <Option name="outline_color" value="128,128,128,255" type="QString"/>
                <Option name="outline_style" value="no" type="QString"/>
                <Option name="outline_width" value="0" type="QString"/>
                <Option name="outline_width_unit" value="MM" type="QString"/>
                <Option name="style" value="solid" type="QString"/>
              </Option>
              <prop v="3x:0,0,0,0,0,0" k="border_width_map_unit_scale"/>
              <prop v="255,255,255,255" k="color"/>
              <prop v="bevel" k="joinstyle"/>
              <prop v="0,0" k="offset"/>
              <prop v="3x:0,0,0,0,0,0" k="offset_map_unit_scale"/>
              <prop v="MM" k="offset_unit"/>
              <prop v="128,128,128,255" k="outline_color"/>
              <prop v="no" k="outline_style"/>
              <prop v="0" k="outline_width"/>
              <prop v="MM" k="outline_width_unit"/>
              <prop v="solid" k="style"/>
              <data_defined_properties>
                <Option type="Map">
                  <Option name="name" value="" type="QString"/>
                  <Option name="properties"/>
                  <Option name="type" value="collection" type="QString"/>
                </Option>
              </data_defined_properties>
            </layer>
          </symbol>
        </background>
        <shadow shadowRadius="1.5" shadowRadiusMapUnitScale="3x:0,0,0,0,0,0" shadowRadiusUnit="MM" shadowDraw="0" shadowOpacity="0.69999999999999996" shadowScale="100" shadowUnder="0" shadowOffsetDist="1" shadowOffsetGlobal="1" shadowColor="0,0,0,255" shadowOffsetAngle="135" shadowOffsetUnit="MM" shadowOffsetMapUnitScale="3x:0,0,0,0,0,0" shadowRadiusAlphaOnly="0" shadowBlendMode="6"/>
        <dd_properties>
          <Option type="Map">
            <Option name="name" value="" type="QString"/>
            <Option name="properties"/>
            <Option name="type" value="collection" type="QString"/>
          </Option>
        </dd_properties>
        <substitutions/>
      </text-style>
      <text-format rightDirectionSymbol=">" plussign="0" autoWrapLength="0" useMaxLineLengthForAutoWrap="1" formatNumbers="0" multilineAlign="1" addDirectionSymbol="0" wrapChar="" reverseDirectionSymbol="0" placeDirectionSymbol="0" decimals="3" leftDirectionSymbol="&lt;"/>
      <placement placement="1" yOffset="0" priority="5" placementFlags="10" offsetUnits="Pixel" fitInPolygonOnly="0" overrunDistance="0" offsetType="0" quadOffset="4" distUnits="MM" centroidWhole="0" repeatDistance="0" repeatDistanceUnits="MM" centroidInside="0" rotationAngle="0" layerType="UnknownGeometry" distMapUnitScale="3x:0,0,0,0,0,0" xOffset="0" dist="0" preserveRotation="1" predefinedPositionOrder="TR,TL,BR,BL,R,L,TSR,BSR" maxCurvedCharAngleIn="25" polygonPlacementFlags="2" geometryGenerator="with_variable('t', ((coalesce(@temporal_labeling_ms, round((epoch(@map_start_time) - &quot;epoch_s&quot; * 1000) / &quot;time_rate&quot;), 0) + 0.5) / 1000), with_variable('n', num_points($geometry) - 1, with_variable('i', 1, with_variable('i', if(z(point_n($geometry, min(@i + 4, @n))) &lt;= @t, min(@i + 4, @n), @i), with_variable('i', if(z(point_n($geometry, min(@i + 2, @n))) &lt;= @t, min(@i + 2, @n), @i), with_variable('i', if(z(point_n($geometry, min(@i + 1, @n))) &lt;= @t, min(@i + 1, @n), @i), with_variable('a', point_n($geometry, @i), with_variable('b', point_n($geometry, @i + 1), with_variable('f', (@t - 0.0005 - z(@a)) / (z(@b) - z(@a)), make_point(x(@a) + @f * (x(@b) - x(@a)), y(@a) + @f * (y(@b) - y(@a))))))))))))" rotationUnit="AngleDegrees" lineAnchorPercent="0.5" overrunDistanceMapUnitScale="3x:0,0,0,0,0,0" overrunDistanceUnit="MM" labelOffsetMapUnitScale="3x:0,0,0,0,0,0" lineAnchorClipping="0" maxCurvedCharAngleOut="-25" repeatDistanceMapUnitScale="3x:0,0,0,0,0,0" lineAnchorType="0" geometryGeneratorEnabled="1" geometryGeneratorType="PointGeometry"/>
      <rendering labelPerPart="0" minFeatureSize="0" limitNumLabels="0" obstacleType="1" unplacedVisibility="0" obstacleFactor="1" scaleVisibility="0" displayAll="1" fontMinPixelSize="0" fontLimitPixelSize="0" mergeLines="0" maxNumLabels="2000" scaleMin="0" scaleMax="0" drawLabels="1" fontMaxPixelSize="10000" obstacle="0" upsidedownLabels="0" zIndex="0"/>
      <dd_properties>
        <Option type="Map">
          <Option name="name" value="" type="QString"/>
          <Option name="properties" type="Map">
            <Option name="BufferOpacity" type="Map">
              <Option name="active" value="true" type="bool"/>
              <Option name="expression" value="100 * 1 * if(coalesce(@temporal_labeling_fade, 0) > 0, clamp(0.1, min(if(&quot;start_s&quot; > @temporal_labeling_first, ((coalesce(@temporal_labeling_ms, round((epoch(@map_start_time) - &quot;epoch_s&quot; * 1000) / &quot;time_rate&quot;), 0) + 0.5) / 1000) - &quot;start_s&quot;, 1e9), if(&quot;end_s&quot; &lt; @temporal_labeling_last, &quot;end_s&quot; - ((coalesce(@temporal_labeling_ms, round((epoch(@map_start_time) - &quot;epoch_s&quot; * 1000) / &quot;time_rate&quot;), 0) + 0.5) / 1000), 1e9)) / @temporal_labeling_fade, 1), 1)" type="QString"/>
              <Option name="type" value="3" type="int"/>
            </Option>
            <Option name="BufferSize" type="Map">
              <Option name="active" value="true" type="bool"/>
              <Option name="expression" value="2 * 1.5 * coalesce(@temporal_labeling_zoom, 1)" type="QString"/>
              <Option name="type" value="3" type="int"/>
            </Option>
            <Option name="FontOpacity" type="Map">
              <Option name="active" value="true" type="bool"/>
              <Option name="expression" value="100 * 1 * if(coalesce(@temporal_labeling_fade, 0) > 0, clamp(0.1, min(if(&quot;start_s&quot; > @temporal_labeling_first, ((coalesce(@temporal_labeling_ms, round((epoch(@map_start_time) - &quot;epoch_s&quot; * 1000) / &quot;time_rate&quot;), 0) + 0.5) / 1000) - &quot;start_s&quot;, 1e9), if(&quot;end_s&quot; &lt; @temporal_labeling_last, &quot;end_s&quot; - ((coalesce(@temporal_labeling_ms, round((epoch(@map_start_time) - &quot;epoch_s&quot; * 1000) / &quot;time_rate&quot;), 0) + 0.5) / 1000), 1e9)) / @temporal_labeling_fade, 1), 1)" type="QString"/>
              <Option name="type" value="3" type="int"/>
            </Option>
            <Option name="OffsetXY" type="Map">
              <Option name="active" value="true" type="bool"/>
              <Option name="expression" value="array((&quot;box_left&quot; + &quot;box_width&quot; / 2) * coalesce(@temporal_labeling_zoom, 1), -(&quot;box_bottom&quot; + &quot;box_height&quot; / 2) * coalesce(@temporal_labeling_zoom, 1))" type="QString"/>
              <Option name="type" value="3" type="int"/>
            </Option>
            <Option name="Show" type="Map">
              <Option name="active" value="true" type="bool"/>
              <Option name="expression" value="@temporal_labeling_overlay IS NULL AND abs(2 * ((coalesce(@temporal_labeling_ms, round((epoch(@map_start_time) - &quot;epoch_s&quot; * 1000) / &quot;time_rate&quot;), 0) + 0.5) / 1000) - &quot;start_s&quot; - &quot;end_s&quot;) &lt; &quot;end_s&quot; - &quot;start_s&quot;" type="QString"/>
              <Option name="type" value="3" type="int"/>
            </Option>
            <Option name="Size" type="Map">
              <Option name="active" value="true" type="bool"/>
              <Option name="expression" value="max(1, floor(13 * coalesce(@temporal_labeling_zoom, 1) + 0.01))" type="QString"/>
              <Option name="type" value="3" type="int"/>
            </Option>
          </Option>
          <Option name="type" value="collection" type="QString"/>
        </Option>
      </dd_properties>
      <callout type="simple">
        <Option type="Map">
          <Option name="anchorPoint" value="pole_of_inaccessibility" type="QString"/>
          <Option name="blendMode" value="0" type="int"/>
          <Option name="ddProperties" type="Map">
            <Option name="name" value="" type="QString"/>
            <Option name="properties"/>
            <Option name="type" value="collection" type="QString"/>
          </Option>
          <Option name="drawToAllParts" value="false" type="bool"/>
          <Option name="enabled" value="0" type="QString"/>
          <Option name="labelAnchorPoint" value="point_on_exterior" type="QString"/>
          <Option name="lineSymbol" value="&lt;symbol clip_to_extent=&quot;1&quot; name=&quot;symbol&quot; force_rhr=&quot;0&quot; alpha=&quot;1&quot; type=&quot;line&quot;>&lt;data_defined_properties>&lt;Option type=&quot;Map&quot;>&lt;Option name=&quot;name&quot; value=&quot;&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;properties&quot;/>&lt;Option name=&quot;type&quot; value=&quot;collection&quot; type=&quot;QString&quot;/>&lt;/Option>&lt;/data_defined_properties>&lt;layer enabled=&quot;1&quot; locked=&quot;0&quot; pass=&quot;0&quot; class=&quot;SimpleLine&quot;>&lt;Option type=&quot;Map&quot;>&lt;Option name=&quot;align_dash_pattern&quot; value=&quot;0&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;capstyle&quot; value=&quot;square&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;customdash&quot; value=&quot;5;2&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;customdash_map_unit_scale&quot; value=&quot;3x:0,0,0,0,0,0&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;customdash_unit&quot; value=&quot;MM&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;dash_pattern_offset&quot; value=&quot;0&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;dash_pattern_offset_map_unit_scale&quot; value=&quot;3x:0,0,0,0,0,0&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;dash_pattern_offset_unit&quot; value=&quot;MM&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;draw_inside_polygon&quot; value=&quot;0&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;joinstyle&quot; value=&quot;bevel&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;line_color&quot; value=&quot;60,60,60,255&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;line_style&quot; value=&quot;solid&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;line_width&quot; value=&quot;0.3&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;line_width_unit&quot; value=&quot;MM&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;offset&quot; value=&quot;0&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;offset_map_unit_scale&quot; value=&quot;3x:0,0,0,0,0,0&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;offset_unit&quot; value=&quot;MM&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;ring_filter&quot; value=&quot;0&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;trim_distance_end&quot; value=&quot;0&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;trim_distance_end_map_unit_scale&quot; value=&quot;3x:0,0,0,0,0,0&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;trim_distance_end_unit&quot; value=&quot;MM&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;trim_distance_start&quot; value=&quot;0&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;trim_distance_start_map_unit_scale&quot; value=&quot;3x:0,0,0,0,0,0&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;trim_distance_start_unit&quot; value=&quot;MM&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;tweak_dash_pattern_on_corners&quot; value=&quot;0&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;use_custom_dash&quot; value=&quot;0&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;width_map_unit_scale&quot; value=&quot;3x:0,0,0,0,0,0&quot; type=&quot;QString&quot;/>&lt;/Option>&lt;prop v=&quot;0&quot; k=&quot;align_dash_pattern&quot;/>&lt;prop v=&quot;square&quot; k=&quot;capstyle&quot;/>&lt;prop v=&quot;5;2&quot; k=&quot;customdash&quot;/>&lt;prop v=&quot;3x:0,0,0,0,0,0&quot; k=&quot;customdash_map_unit_scale&quot;/>&lt;prop v=&quot;MM&quot; k=&quot;customdash_unit&quot;/>&lt;prop v=&quot;0&quot; k=&quot;dash_pattern_offset&quot;/>&lt;prop v=&quot;3x:0,0,0,0,0,0&quot; k=&quot;dash_pattern_offset_map_unit_scale&quot;/>&lt;prop v=&quot;MM&quot; k=&quot;dash_pattern_offset_unit&quot;/>&lt;prop v=&quot;0&quot; k=&quot;draw_inside_polygon&quot;/>&lt;prop v=&quot;bevel&quot; k=&quot;joinstyle&quot;/>&lt;prop v=&quot;60,60,60,255&quot; k=&quot;line_color&quot;/>&lt;prop v=&quot;solid&quot; k=&quot;line_style&quot;/>&lt;prop v=&quot;0.3&quot; k=&quot;line_width&quot;/>&lt;prop v=&quot;MM&quot; k=&quot;line_width_unit&quot;/>&lt;prop v=&quot;0&quot; k=&quot;offset&quot;/>&lt;prop v=&quot;3x:0,0,0,0,0,0&quot; k=&quot;offset_map_unit_scale&quot;/>&lt;prop v=&quot;MM&quot; k=&quot;offset_unit&quot;/>&lt;prop v=&quot;0&quot; k=&quot;ring_filter&quot;/>&lt;prop v=&quot;0&quot; k=&quot;trim_distance_end&quot;/>&lt;prop v=&quot;3x:0,0,0,0,0,0&quot; k=&quot;trim_distance_end_map_unit_scale&quot;/>&lt;prop v=&quot;MM&quot; k=&quot;trim_distance_end_unit&quot;/>&lt;prop v=&quot;0&quot; k=&quot;trim_distance_start&quot;/>&lt;prop v=&quot;3x:0,0,0,0,0,0&quot; k=&quot;trim_distance_start_map_unit_scale&quot;/>&lt;prop v=&quot;MM&quot; k=&quot;trim_distance_start_unit&quot;/>&lt;prop v=&quot;0&quot; k=&quot;tweak_dash_pattern_on_corners&quot;/>&lt;prop v=&quot;0&quot; k=&quot;use_custom_dash&quot;/>&lt;prop v=&quot;3x:0,0,0,0,0,0&quot; k=&quot;width_map_unit_scale&quot;/>&lt;data_defined_properties>&lt;Option type=&quot;Map&quot;>&lt;Option name=&quot;name&quot; value=&quot;&quot; type=&quot;QString&quot;/>&lt;Option name=&quot;properties&quot;/>&lt;Option name=&quot;type&quot; value=&quot;collection&quot; type=&quot;QString&quot;/>&lt;/Option>&lt;/data_defined_properties>&lt;/layer>&lt;/symbol>" type="QString"/>
          <Option name="minLength" value="0" type="double"/>
          <Option name="minLengthMapUnitScale" value="3x:0,0,0,0,0,0" type="QString"/>
          <Option name="minLengthUnit" value="MM" type="QString"/>
          <Option name="offsetFromAnchor" value="0" type="double"/>
          <Option name="offsetFromAnchorMapUnitScale" value="3x:0,0,0,0,0,0" type="QString"/>
          <Option name="offsetFromAnchorUnit" value="MM" type="QString"/>
          <Option name="offsetFromLabel" value="0" type="double"/>
          <Option name="offsetFromLabelMapUnitScale" value="3x:0,0,0,0,0,0" type="QString"/>
          <Option name="offsetFromLabelUnit" value="MM" type="QString"/>
        </Option>
      </callout>
    </settings>
  </labeling>
  <customproperties>
    <Option type="Map">
      <Option name="temporal_labeling/style" value="1" type="int"/>
    </Option>
  </customproperties>
  <blendMode>0</blendMode>
  <featureBlendMode>0</featureBlendMode>
  <layerOpacity>1</layerOpacity>
  <geometryOptions geometryPrecision="0" removeDuplicateNodes="0">
    <activeChecks type="StringList">
      <Option value="" type="QString"/>
    </activeChecks>
    <checkConfiguration/>
  </geometryOptions>
  <legend showLabelLegend="0" type="default-vector"/>
  <referencedLayers/>
  <fieldConfiguration>
    <field configurationFlags="None" name="label_id">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="weight">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="start_s">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="end_s">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="text">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="src_layer">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="src_fid">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="box_left">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="box_bottom">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="box_width">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="box_height">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="epoch_s">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="time_rate">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="pinned">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="camera_id">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="src_key">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="font">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="font_style">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="color">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="halo_color">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="align">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="font_px">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="opacity">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="halo_px">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="halo_alpha">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="spacing_px">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="line_step">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="track_id">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="start_time">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="end_time">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="start_why">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="start_by">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="end_why">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="end_by">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="pres_start">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
    <field configurationFlags="None" name="pres_end">
      <editWidget type="">
        <config>
          <Option/>
        </config>
      </editWidget>
    </field>
  </fieldConfiguration>
  <aliases>
    <alias name="" field="label_id" index="0"/>
    <alias name="" field="weight" index="1"/>
    <alias name="" field="start_s" index="2"/>
    <alias name="" field="end_s" index="3"/>
    <alias name="" field="text" index="4"/>
    <alias name="" field="src_layer" index="5"/>
    <alias name="" field="src_fid" index="6"/>
    <alias name="" field="box_left" index="7"/>
    <alias name="" field="box_bottom" index="8"/>
    <alias name="" field="box_width" index="9"/>
    <alias name="" field="box_height" index="10"/>
    <alias name="" field="epoch_s" index="11"/>
    <alias name="" field="time_rate" index="12"/>
    <alias name="" field="pinned" index="13"/>
    <alias name="" field="camera_id" index="14"/>
    <alias name="" field="src_key" index="15"/>
    <alias name="" field="font" index="16"/>
    <alias name="" field="font_style" index="17"/>
    <alias name="" field="color" index="18"/>
    <alias name="" field="halo_color" index="19"/>
    <alias name="" field="align" index="20"/>
    <alias name="" field="font_px" index="21"/>
    <alias name="" field="opacity" index="22"/>
    <alias name="" field="halo_px" index="23"/>
    <alias name="" field="halo_alpha" index="24"/>
    <alias name="" field="spacing_px" index="25"/>
    <alias name="" field="line_step" index="26"/>
    <alias name="" field="track_id" index="27"/>
    <alias name="" field="start_time" index="28"/>
    <alias name="" field="end_time" index="29"/>
    <alias name="" field="start_why" index="30"/>
    <alias name="" field="start_by" index="31"/>
    <alias name="" field="end_why" index="32"/>
    <alias name="" field="end_by" index="33"/>
    <alias name="" field="pres_start" index="34"/>
    <alias name="" field="pres_end" index="35"/>
  </aliases>
  <defaults>
    <default expression="" field="label_id" applyOnUpdate="0"/>
    <default expression="" field="weight" applyOnUpdate="0"/>
    <default expression="" field="start_s" applyOnUpdate="0"/>
    <default expression="" field="end_s" applyOnUpdate="0"/>
    <default expression="" field="text" applyOnUpdate="0"/>
    <default expression="" field="src_layer" applyOnUpdate="0"/>
    <default expression="" field="src_fid" applyOnUpdate="0"/>
    <default expression="" field="box_left" applyOnUpdate="0"/>
    <default expression="" field="box_bottom" applyOnUpdate="0"/>
    <default expression="" field="box_width" applyOnUpdate="0"/>
    <default expression="" field="box_height" applyOnUpdate="0"/>
    <default expression="" field="epoch_s" applyOnUpdate="0"/>
    <default expression="" field="time_rate" applyOnUpdate="0"/>
    <default expression="" field="pinned" applyOnUpdate="0"/>
    <default expression="" field="camera_id" applyOnUpdate="0"/>
    <default expression="" field="src_key" applyOnUpdate="0"/>
    <default expression="" field="font" applyOnUpdate="0"/>
    <default expression="" field="font_style" applyOnUpdate="0"/>
    <default expression="" field="color" applyOnUpdate="0"/>
    <default expression="" field="halo_color" applyOnUpdate="0"/>
    <default expression="" field="align" applyOnUpdate="0"/>
    <default expression="" field="font_px" applyOnUpdate="0"/>
    <default expression="" field="opacity" applyOnUpdate="0"/>
    <default expression="" field="halo_px" applyOnUpdate="0"/>
    <default expression="" field="halo_alpha" applyOnUpdate="0"/>
    <default expression="" field="spacing_px" applyOnUpdate="0"/>
    <default expression="" field="line_step" applyOnUpdate="0"/>
    <default expression="" field="track_id" applyOnUpdate="0"/>
    <default expression="" field="start_time" applyOnUpdate="0"/>
    <default expression="" field="end_time" applyOnUpdate="0"/>
    <default expression="" field="start_why" applyOnUpdate="0"/>
    <default expression="" field="start_by" applyOnUpdate="0"/>
    <default expression="" field="end_why" applyOnUpdate="0"/>
    <default expression="" field="end_by" applyOnUpdate="0"/>
    <default expression="" field="pres_start" applyOnUpdate="0"/>
    <default expression="" field="pres_end" applyOnUpdate="0"/>
  </defaults>
  <constraints>
    <constraint exp_strength="0" notnull_strength="0" field="label_id" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="weight" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="start_s" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="end_s" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="text" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="src_layer" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="src_fid" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="box_left" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="box_bottom" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="box_width" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="box_height" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="epoch_s" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="time_rate" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="pinned" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="camera_id" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="src_key" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="font" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="font_style" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="color" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="halo_color" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="align" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="font_px" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="opacity" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="halo_px" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="halo_alpha" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="spacing_px" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="line_step" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="track_id" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="start_time" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="end_time" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="start_why" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="start_by" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="end_why" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="end_by" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="pres_start" unique_strength="0" constraints="0"/>
    <constraint exp_strength="0" notnull_strength="0" field="pres_end" unique_strength="0" constraints="0"/>
  </constraints>
  <constraintExpressions>
    <constraint desc="" field="label_id" exp=""/>
    <constraint desc="" field="weight" exp=""/>
    <constraint desc="" field="start_s" exp=""/>
    <constraint desc="" field="end_s" exp=""/>
    <constraint desc="" field="text" exp=""/>
    <constraint desc="" field="src_layer" exp=""/>
    <constraint desc="" field="src_fid" exp=""/>
    <constraint desc="" field="box_left" exp=""/>
    <constraint desc="" field="box_bottom" exp=""/>
    <constraint desc="" field="box_width" exp=""/>
    <constraint desc="" field="box_height" exp=""/>
    <constraint desc="" field="epoch_s" exp=""/>
    <constraint desc="" field="time_rate" exp=""/>
    <constraint desc="" field="pinned" exp=""/>
    <constraint desc="" field="camera_id" exp=""/>
    <constraint desc="" field="src_key" exp=""/>
    <constraint desc="" field="font" exp=""/>
    <constraint desc="" field="font_style" exp=""/>
    <constraint desc="" field="color" exp=""/>
    <constraint desc="" field="halo_color" exp=""/>
    <constraint desc="" field="align" exp=""/>
    <constraint desc="" field="font_px" exp=""/>
    <constraint desc="" field="opacity" exp=""/>
    <constraint desc="" field="halo_px" exp=""/>
    <constraint desc="" field="halo_alpha" exp=""/>
    <constraint desc="" field="spacing_px" exp=""/>
    <constraint desc="" field="line_step" exp=""/>
    <constraint desc="" field="track_id" exp=""/>
    <constraint desc="" field="start_time" exp=""/>
    <constraint desc="" field="end_time" exp=""/>
    <constraint desc="" field="start_why" exp=""/>
    <constraint desc="" field="start_by" exp=""/>
    <constraint desc="" field="end_why" exp=""/>
    <constraint desc="" field="end_by" exp=""/>
    <constraint desc="" field="pres_start" exp=""/>
    <constraint desc="" field="pres_end" exp=""/>
  </constraintExpressions>
  <expressionfields/>
  <attributeactions/>
  <attributetableconfig sortOrder="0" sortExpression="" actionWidgetStyle="dropDown">
    <columns/>
  </attributetableconfig>
  <conditionalstyles>
    <rowstyles/>
    <fieldstyles/>
  </conditionalstyles>
  <storedexpressions/>
  <editform tolerant="1"></editform>
  <editforminit/>
  <editforminitcodesource>0</editforminitcodesource>
  <editforminitfilepath></editforminitfilepath>
  <editforminitcode><![CDATA[]]></editforminitcode>
  <featformsuppress>0</featformsuppress>
  <editorlayout>generatedlayout</editorlayout>
  <editable/>
  <labelOnTop/>
  <reuseLastValue/>
  <dataDefinedFieldProperties/>
  <widgets/>
  <previewExpression></previewExpression>
  <mapTip></mapTip>
  <layerGeometryType>1</layerGeometryType>
</qgis>
