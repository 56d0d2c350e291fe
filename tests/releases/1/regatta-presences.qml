<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis simplifyDrawingHints="0" symbologyReferenceScale="-1" simplifyAlgorithm="0" hasScaleBasedVisibilityFlag="0" maxScale="0" simplifyDrawingTol="1" readOnly="0" styleCategories="AllStyleCategories" version="3.22.16-Białowieża" simplifyMaxScale="1" minScale="100000000" labelsEnabled="0" simplifyLocal="1">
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
    <rules key="{d933b62f-606a-4a70-aef4-44d72baa727a}">
      <rule symbol="0" filter="&quot;track_id&quot; &lt;> '' AND abs(2 * ((coalesce(@temporal_labeling_ms, round((epoch(@map_start_time) - &quot;epoch_s&quot; * 1000) / &quot;time_rate&quot;), 0) + 0.5) / 1000) - &quot;start_s&quot; - &quot;end_s&quot;) &lt; &quot;end_s&quot; - &quot;start_s&quot;" key="{7585199d-2639-4a14-9e9b-e41ac0f74de1}"/>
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
