<rfc number="0001"><front><title>Counting Coins</title></front><middle>
<section title="Change">
<t>The count is computed as follows:</t>
<figure><artwork><![CDATA[
count(amount, coin):
  n = 0
  while coin<amount & 255
    n = n + 1
  return n
]]></artwork></figure>
<t>The algorithm for a refund is:<list style="numbers">
<t>Let sum be 0.</t>
<t>For each coin in purse:<list style="letters"><t>Set sum to sum + coin.</t></list></t>
<t>Return sum.</t>
</list></t>
</section></middle></rfc>
